package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.platform.Platform;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.Installation;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.Preface;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Starts a daemon so that it outlives this process, however that is killed. */
final class DaemonStarter {
  private static final long START_SECONDS = 60;

  /**
   * The script that detaches the daemon. The subshell exits at once, so the daemon is not a
   * descendant of the bridge, and setsid takes it out of the bridge's process group. The daemon
   * closes its output once it listens, which ends {@code cat} and so the script. Any output counts
   * as a failure, so Perl must not warn of a locale that it lacks.
   */
  private static final String DETACH =
      "if command -v setsid >/dev/null; then set -- setsid \"$@\";"
          + " elif command -v perl >/dev/null; then"
          + " set -- env PERL_BADLANG=0 perl -MPOSIX -e 'setsid; exec {$ARGV[0]} @ARGV' -- \"$@\"; fi;"
          + " (\"$@\" </dev/null 2>&1 &) | cat";

  private final Installation installation;
  private final StateFolder state;

  private final Path workingFolder;
  private final Preface client;

  DaemonStarter(Installation installation, StateFolder state, Path workingFolder, Preface client) {
    this.client = client;
    this.workingFolder = workingFolder;
    this.installation = installation;
    this.state = state;
  }

  /** What {@link #startIfNone} has found. */
  enum Outcome {
    STARTED,
    ANOTHER_STARTS_IT,
    RUNS
  }

  /** If it starts a daemon, it returns once that listens; else at once. */
  Outcome startIfNone(DaemonSpec spec, String generation) throws IOException {
    DaemonFolder files = state.daemon(spec.name());
    try (FileChannel starter = open(files.starterLock())) {
      if (starter.tryLock() == null) {
        return Outcome.ANOTHER_STARTS_IT;
      }
      try (FileChannel generationLock = open(files.lock(generation))) {
        if (generationLock.tryLock() == null) {
          return Outcome.RUNS;
        }
      }
      String complaint = launch(spec, generation);
      if (!complaint.isEmpty() && !complaint.equals("busy")) {
        throw new IOException(complaint);
      }
      return complaint.isEmpty() ? Outcome.STARTED : Outcome.ANOTHER_STARTS_IT;
    }
  }

  private FileChannel open(Path lock) throws IOException {
    try {
      return PrivateFiles.open(lock, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new IOException(
          "cannot write to the state folder "
              + state.root()
              + " ("
              + e
              + "); mend that, or set GOPLEX_HOME to another folder",
          e);
    }
  }

  /**
   * Starts the daemon, and returns what it printed before it closed its output. That is empty if it
   * started.
   */
  private String launch(DaemonSpec spec, String generation) throws IOException {
    ProcessBuilder builder = installation.command("daemon", spec.arguments(), state);
    DaemonFolder files = state.daemon(spec.name());
    SshAgentLink.useIn(builder, files);
    builder.environment().remove(Preface.FIRST_CLIENT);
    if (client.protocol().equals("mcp") && Platform.current() != Platform.WINDOWS) {
      builder.environment().put(Preface.FIRST_CLIENT, new String(client.encode(), UTF_8));
    }
    String output =
        Platform.current() == Platform.WINDOWS
            ? new WindowsStart(files.record(generation), files.log().resolveSibling("start.log"))
                .run(builder, START_SECONDS)
            : detach(builder);
    if (output == null) {
      throw new IOException("the goplex daemon did not start within " + START_SECONDS + " s");
    }
    return output;
  }

  private @Nullable String detach(ProcessBuilder builder) throws IOException {
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", DETACH, "goplex"));
    command.addAll(builder.command());
    builder.command(command).directory(workingFolder.toFile());
    Process process = builder.redirectErrorStream(true).start();
    process.getOutputStream().close();
    try (InputStream output = process.getInputStream()) {
      if (!process.waitFor(START_SECONDS, TimeUnit.SECONDS)) {
        return null;
      }
      return new String(output.readNBytes(4096), UTF_8).trim();
    } catch (InterruptedException e) {
      throw new InterruptedIOException("interrupted while the daemon started");
    }
  }
}
