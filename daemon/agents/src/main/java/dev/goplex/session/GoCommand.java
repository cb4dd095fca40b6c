package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.goplex.engine.GoProcesses;
import dev.goplex.engine.ProcessGuard;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.toolchain.BuildEnvironment;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the go command or a packages driver in a workspace, with the environment that the
 * workspace's gopls session has. It blocks, and another thread may {@link #cancel} it.
 */
final class GoCommand {

  private static final int MAX_COMPLAINT_BYTES = 64 << 10;
  private static final String DOWNLOADING = "go: downloading ";

  /** Reads a command's output to its end. */
  interface Reader {
    void read(InputStream output) throws IOException;
  }

  /**
   * How a run ended.
   *
   * @param errorOutput the command's error output if it failed; else empty
   * @param downloaded whether the command downloaded modules
   */
  record Outcome(String errorOutput, boolean downloaded) {}

  private final SessionKey key;
  private final Map<String, String> variables;
  private volatile @Nullable ProcessGuard running;
  private volatile @Nullable Failure cancellation;

  GoCommand(SessionKey key, boolean backdated) {
    this.key = key;
    variables = GoplsMessages.environment(key.build(), backdated);
    if (!GoProcesses.hasOwnCollectorSettings()) {
      // A listing is brief and small, and by default spends a quarter of its time collecting
      // garbage.
      variables.put("GOGC", "300");
    }
    variables.put("GOWORK", Objects.toString(key.workspace().workFile(), "off"));
  }

  /** Sets a variable for the runs that follow. */
  GoCommand with(String variable, String value) {
    variables.put(variable, value);
    return this;
  }

  /** Ends the run that is under way, with all that it started, and makes every later one fail. */
  synchronized void cancel(Failure reason) {
    cancellation = reason;
    Optional.ofNullable(running).ifPresent(ProcessGuard::kill);
  }

  /** The process of its latest run, if there is one. It does not block. */
  Stream<ProcessHandle> process() {
    return Stream.ofNullable(running).map(ProcessGuard::process);
  }

  /** Runs {@code go list} with an output format, and with the session's build flags. */
  Outcome list(String format, List<String> arguments, Reader reader) throws IOException {
    List<String> command = new ArrayList<>(List.of("list", "-e", "-buildvcs=false", format));
    command.addAll(key.buildFlags());
    command.addAll(arguments);
    return go(command, reader);
  }

  /** Runs the go command with its output going to a file. */
  Outcome goInto(Path file, List<String> arguments) throws IOException {
    return run(
        builder(withGo(arguments)).redirectOutput(file.toFile()),
        new byte[0],
        output -> {},
        List.of(file));
  }

  Outcome go(List<String> arguments, Reader reader) throws IOException {
    return run(withGo(arguments), new byte[0], reader);
  }

  /** {@code input} must fit in a pipe. */
  Outcome run(List<String> command, byte[] input, Reader reader) throws IOException {
    return run(builder(command), input, reader, List.of());
  }

  private List<String> withGo(List<String> arguments) {
    return Stream.concat(Stream.of(binary().toString()), arguments.stream()).toList();
  }

  private ProcessBuilder builder(List<String> command) {
    ProcessBuilder builder =
        GoProcesses.builder(binary(), command).directory(key.workspace().root().toFile());
    builder.environment().putAll(variables);
    return builder;
  }

  private Outcome run(ProcessBuilder builder, byte[] input, Reader reader, List<Path> litter)
      throws IOException {
    Process process;
    ProcessGuard guard;
    synchronized (this) {
      failIfCancelled();
      process = builder.start();
      guard = new ProcessGuard(process, litter);
      running = guard;
    }
    try {
      return await(process, builder.command().get(0), input, reader);
    } finally {
      guard.kill();
      failIfCancelled();
    }
  }

  private void failIfCancelled() {
    Failure reason = cancellation;
    if (reason != null) {
      throw reason;
    }
  }

  private static Outcome await(Process process, String program, byte[] input, Reader reader)
      throws IOException {
    CompletableFuture<String> said =
        CompletableFuture.supplyAsync(
            () -> readErrors(process), task -> Loop.threads("go-errors").newThread(task).start());
    try (InputStream output = process.getInputStream()) {
      feed(process, input);
      reader.read(output);
    }
    int status = process.onExit().join().exitValue();
    String errorOutput =
        said.join().lines().filter(line -> !line.startsWith(DOWNLOADING)).collect(joining("\n"));
    return new Outcome(
        status == 0 ? "" : errorOutput.isBlank() ? program + " exited with " + status : errorOutput,
        said.join().contains(DOWNLOADING));
  }

  private Path binary() {
    Path go = key.build().go();
    if (go == null) {
      throw new Failure(BuildEnvironment.GO_MISSING);
    }
    return go;
  }

  private static void feed(Process process, byte[] input) {
    try (OutputStream in = process.getOutputStream()) {
      in.write(input);
    } catch (IOException unread) {
      // The process has exited without reading its input. Its exit status reports any failure.
    }
  }

  private static String readErrors(Process process) {
    try (InputStream errors = process.getErrorStream()) {
      String text = new String(errors.readNBytes(MAX_COMPLAINT_BYTES), UTF_8);
      return errors.transferTo(OutputStream.nullOutputStream()) > 0 ? text + "\n[cut]" : text;
    } catch (IOException killed) {
      return "";
    }
  }
}
