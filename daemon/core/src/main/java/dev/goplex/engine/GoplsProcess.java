package dev.goplex.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.state.FileTrees;
import dev.goplex.state.PrivateFiles;
import io.netty.util.NetUtil;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The operating system's side of an engine. Its methods block, so they run off the loop. */
final class GoplsProcess {
  private static final int MAX_SOCKET_PATH = 100;
  private static final int MAX_LOGGED_AFTER_PANIC = 60;

  /**
   * The prefix that gopls puts before its log lines. It is removed, since the daemon's log adds its
   * own time.
   */
  private static final Pattern LOG_PREFIX =
      Pattern.compile("^(\\w+\\.go:\\d+: |\\d{4}/\\d\\d/\\d\\d \\d\\d:\\d\\d:\\d\\d )");

  /** Log lines of gopls that only repeat what the daemon logs itself. */
  private static final Pattern REDUNDANT_LINE =
      Pattern.compile(
          "Session \\d+: (connected|exited|got handshake\\. .*)"
              + "|Gopls MCP server: starting up on http|mcp http server listening|Gopls MCP daemon: listening on .*");

  final Path socket;
  final GoplsCommand command;

  /** Null if no socket may be used. The process then serves one session, on its own streams. */
  final @Nullable InetSocketAddress toolAddress;

  /** Whether its {@code go} is the script of {@link ListingReplay}. */
  final boolean replays;

  private final boolean ownsSocketFolder;
  final Process process;
  private final Path scriptFolder;
  private final ProcessGuard guard;
  private final Thread reader;
  private volatile String lastErrorLine = "";

  /**
   * Go lets the heap grow to twice what is live. For a {@code crowded} gopls that is gigabytes, so
   * it is held to 1.4 times, for about a sixth more CPU.
   */
  GoplsProcess(GoplsCommand command, boolean piped, boolean crowded, Log log) throws IOException {
    this.command = command;
    Path go = command.go();
    Path preferred =
        PrivateFiles.createFolder(command.folder()).resolve(Long.toString(System.nanoTime(), 36));
    ownsSocketFolder = preferred.toString().getBytes(UTF_8).length > MAX_SOCKET_PATH;
    socket = ownsSocketFolder ? Files.createTempDirectory("goplex").resolve("gopls") : preferred;
    toolAddress = piped ? null : freeAddress();
    ProcessBuilder builder =
        toolAddress == null
            ? command.builder("serve")
            : command.builder(
                "serve",
                "-listen=unix;" + socket,
                // Ends a gopls that the guard cannot reach, such as one behind a wrapper script.
                "-listen.timeout=5s",
                "-mcp.listen=127.0.0.1:" + toolAddress.getPort());
    scriptFolder = preferred.resolveSibling(preferred.getFileName() + ".bin");
    replays = !piped && ListingReplay.install(scriptFolder, go);
    if (replays) {
      builder.environment().put("PATH", scriptFolder + ":" + GoProcesses.searchPath(go));
      if (crowded && !GoProcesses.hasOwnCollectorSettings()) {
        builder.environment().put("GOGC", ListingReplay.GOPLS_ONLY_GOGC);
      }
    }
    try {
      process = builder.redirectErrorStream(!piped).start();
    } catch (IOException cannotRun) {
      FileTrees.delete(scriptFolder);
      throw cannotRun;
    }
    if (!piped) {
      process.getOutputStream().close();
    }
    guard = new ProcessGuard(process, List.of(socket, scriptFolder));
    reader = Loop.threads("gopls-output").newThread(() -> readOutput(log));
    reader.start();
  }

  private static InetSocketAddress freeAddress() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, NetUtil.LOCALHOST4)) {
      return new InetSocketAddress(free.getInetAddress(), free.getLocalPort());
    }
  }

  long pid() {
    return process.pid();
  }

  /** Calls back, on some thread, when the process has exited. */
  void onExit(Runnable reaction) {
    process.onExit().thenRun(reaction);
  }

  /** Describes how gopls ended, after waiting up to a second for it to exit by itself. */
  String describeExit() throws InterruptedException {
    if (!process.waitFor(1, TimeUnit.SECONDS)) {
      return "gopls closed its connection";
    }
    reader.join(200);
    int status = process.exitValue();
    String how =
        status > 128 ? "was killed by signal " + (status - 128) : "exited with status " + status;
    return "gopls " + how + (lastErrorLine.isEmpty() ? "" : ": " + lastErrorLine);
  }

  /**
   * Kills gopls and its children. gopls writes its disk cache atomically, so it needs no graceful
   * shutdown.
   */
  void kill() throws IOException {
    guard.kill();
    FileTrees.delete(scriptFolder);
    Files.deleteIfExists(socket);
    if (ownsSocketFolder) {
      Files.deleteIfExists(requireNonNull(socket.getParent()));
    }
  }

  private void readOutput(Log log) {
    int sincePanic = 0;
    try (BufferedReader lines =
        toolAddress == null ? process.errorReader(UTF_8) : process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.isBlank() || sincePanic > MAX_LOGGED_AFTER_PANIC) {
          continue;
        }
        String text = LOG_PREFIX.matcher(line).replaceFirst("");
        if (!REDUNDANT_LINE.matcher(text).matches()) {
          log.event("gopls " + process.pid() + ": " + text);
        }
        boolean panics = line.startsWith("panic:") || line.startsWith("fatal error:");
        // gopls's routine log lines have a prefix and would not explain an exit, so only other
        // lines are kept.
        if (sincePanic == 0 && text.equals(line)) {
          lastErrorLine = line.substring(0, Math.min(line.length(), 500));
        }
        sincePanic += panics || sincePanic > 0 ? 1 : 0;
      }
    } catch (IOException closed) {
      // The process is gone, and its end is reported elsewhere.
    }
  }
}
