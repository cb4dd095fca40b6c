package dev.goplex.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.platform.Platform;
import dev.goplex.state.FileTrees;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A module and a home in a temporary folder, and the goplex processes that work there. Closing it,
 * or an interrupt from the terminal, ends them and deletes the folder.
 */
final class ScratchProject implements AutoCloseable {
  /** A process that lives longer is ended, which fails the step that waits for it. */
  private static final int PATIENCE_SECONDS = 60;

  /**
   * The variables of Go and goplex that say something about the machine, and not about a project.
   */
  private static final Set<String> KEPT = Set.of("GOPLEX_WATCHER", Platform.SWITCH);

  private final Path gopls;
  private final Path go;
  private final Path top;
  private final List<Process> started = new CopyOnWriteArrayList<>();

  /** What a killed daemon had started. On Windows, gopls outlives it by some seconds. */
  private final List<ProcessHandle> orphans = new CopyOnWriteArrayList<>();

  private final Thread onExit = new Thread(this::clearQuietly, "clean-up");

  ScratchProject(Map<String, String> environment, Path gopls)
      throws IOException, InterruptedException {
    this.gopls = gopls;
    Path named = BuildEnvironment.of(environment).go();
    if (named == null) {
      throw new IOException(BuildEnvironment.GO_MISSING);
    }
    // A version manager's shim would not find its go from another home.
    Path goRoot = Path.of(ask(named, "env", "GOROOT"));
    go = goRoot.resolve("bin").resolve(Platform.current() == Platform.WINDOWS ? "go.exe" : "go");
    top = RealPaths.of(Files.createTempDirectory("goplex-self-test"));
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  String versions() throws IOException, InterruptedException {
    return ask(go, "env", "GOVERSION")
        + ", "
        + ask(gopls, "version").lines().findFirst().orElse("").replace("golang.org/x/tools/", "");
  }

  private static String ask(Path program, String... arguments)
      throws IOException, InterruptedException {
    return new Programs(
            Path.of("").toAbsolutePath(), Map.of("GOTOOLCHAIN", "local"), PATIENCE_SECONDS)
        .output(program, List.of(arguments));
  }

  Path module() {
    return top.resolve("a module");
  }

  void write(String file, String text) throws IOException {
    Files.writeString(Files.createDirectories(module()).resolve(file), text);
  }

  String read(String file) throws IOException {
    return Files.readString(module().resolve(file));
  }

  /**
   * Starts a command of goplex. It must be told of the module, since on Windows it runs in goplex's
   * own folder.
   */
  Process start(String command, String... arguments) throws IOException {
    List<String> all = new ArrayList<>(List.of(arguments));
    if (!command.equals("status") && !command.equals("stop")) {
      all.addAll(List.of("-gopls", gopls.toString()));
    }
    ProcessBuilder builder =
        Installation.running().command(command, all, new StateFolder(top.resolve("state")));
    isolate(builder.environment());
    Process process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    started.add(process);
    CompletableFuture.delayedExecutor(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .execute(process::destroyForcibly);
    return process;
  }

  private void isolate(Map<String, String> variables) {
    variables
        .keySet()
        .removeIf(name -> name.matches("(GO|XDG_|CLAUDE_|WORKSPACE_).*") && !KEPT.contains(name));
    for (String name : List.of("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA")) {
      variables.put(name, top.toString());
    }
    variables.put("GOPLEX_HOME", top.resolve("state").toString());
    variables.put("GOTOOLCHAIN", "local");
    // Telemetry's own process would outlive the test, and write to its home.
    variables.put("GO_TELEMETRY_CHILD", "2");
    variables.merge(
        "PATH", String.valueOf(go.getParent()), (rest, first) -> first + File.pathSeparator + rest);
  }

  /** What a command of goplex prints for an input. */
  String output(String input, String command, String... arguments)
      throws IOException, InterruptedException {
    Process process = start(command, arguments);
    try (OutputStream stdin = process.getOutputStream()) {
      stdin.write(input.getBytes(UTF_8));
    }
    String text = new String(process.getInputStream().readAllBytes(), UTF_8);
    process.waitFor();
    return text;
  }

  /** The daemon, as {@code goplex status --json} gives it. */
  Object daemon() throws IOException, InterruptedException {
    Object status = PlainJson.parse(output("", "status", "--json").getBytes(UTF_8));
    List<?> daemons = PlainJson.list(PlainJson.at(status, "daemons"));
    if (daemons.size() != 1) {
      throw new IOException(daemons.size() + " daemons run, not 1; a sandbox may forbid the port");
    }
    return daemons.get(0);
  }

  /** Returns the pid that it had. */
  long killDaemon() throws IOException, InterruptedException {
    if (!(PlainJson.at(daemon(), "pid") instanceof Long pid)) {
      throw new IOException("the status has no pid");
    }
    ProcessHandle.of(pid).ifPresent(daemon -> daemon.descendants().forEach(orphans::add));
    ProcessHandle.of(pid).ifPresent(ProcessHandle::destroyForcibly);
    return pid;
  }

  @Override
  public void close() throws IOException {
    try {
      clear();
    } finally {
      Runtime.getRuntime().removeShutdownHook(onExit);
    }
  }

  private synchronized void clear() throws IOException {
    try {
      for (Process process : started) {
        Stream.concat(process.descendants(), Stream.of(process.toHandle()))
            .toList()
            .forEach(ProcessHandle::destroyForcibly);
        process.waitFor();
      }
      if (Files.isDirectory(module())) {
        output("", "stop", "--all");
      }
    } catch (InterruptedException e) {
      throw new InterruptedIOException("interrupted while " + top + " was cleared");
    }
    orphans.forEach(ProcessHandle::destroyForcibly);
    FileTrees.delete(top);
  }

  private void clearQuietly() {
    try {
      clear();
    } catch (IOException left) {
      System.err.println("goplex: cannot delete " + top);
    }
  }
}
