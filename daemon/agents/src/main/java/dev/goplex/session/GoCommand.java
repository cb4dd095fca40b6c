package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.goplex.engine.GoProcesses;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Runs the go command or a packages driver in a workspace, with the environment that the
 * workspace's gopls session has. It blocks.
 */
final class GoCommand {
  /** A first listing may download every dependency. */
  private static final long LIMIT_MINUTES = 10;

  private static final int MAX_COMPLAINT_BYTES = 64 << 10;
  private static final String DOWNLOADING = "go: downloading ";

  /** Reads a command's output to its end. */
  interface Reader {
    void read(InputStream output) throws IOException;
  }

  /**
   * How a run ended.
   *
   * @param complaint the command's error output if it failed; else empty
   * @param downloaded whether the command downloaded modules
   */
  record Outcome(String complaint, boolean downloaded) {}

  private final SessionKey key;
  private final Map<String, String> variables;

  GoCommand(SessionKey key, boolean backdated) {
    this.key = key;
    variables = GoplsMessages.environment(key.build(), backdated);
    variables.put("GOWORK", Objects.toString(key.workspace().workFile(), "off"));
  }

  /** Sets a variable for the runs that follow. */
  GoCommand with(String variable, String value) {
    variables.put(variable, value);
    return this;
  }

  /** Runs {@code go list} with a template, and with the session's build flags. */
  Outcome list(String template, List<String> arguments, Reader reader) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("list", "-e", "-buildvcs=false", "-f", template));
    command.addAll(key.buildFlags());
    command.addAll(arguments);
    return go(command, reader);
  }

  Outcome go(List<String> arguments, Reader reader) throws IOException {
    return run(
        Stream.concat(Stream.of(binary().toString()), arguments.stream()).toList(),
        new byte[0],
        reader);
  }

  /** {@code input} must fit in a pipe. */
  Outcome run(List<String> command, byte[] input, Reader reader) throws IOException {
    ProcessBuilder builder =
        GoProcesses.builder(binary(), command).directory(key.workspace().root().toFile());
    builder.environment().putAll(variables);
    Process process = builder.start();
    process
        .onExit()
        .completeOnTimeout(process, LIMIT_MINUTES, TimeUnit.MINUTES)
        .thenAccept(late -> late.toHandle().destroyForcibly());
    CompletableFuture<String> said =
        CompletableFuture.supplyAsync(
            () -> readErrors(process), task -> Loop.threads("go-errors").newThread(task).start());
    try (InputStream output = process.getInputStream()) {
      feed(process, input);
      reader.read(output);
    }
    int status = process.onExit().join().exitValue();
    String complaint =
        said.join().lines().filter(line -> !line.startsWith(DOWNLOADING)).collect(joining("\n"));
    return new Outcome(
        status == 0
            ? ""
            : complaint.isBlank() ? command.get(0) + " exited with " + status : complaint,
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
