package dev.goplex.cli;

import dev.goplex.platform.Platform;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.DaemonRecord;
import java.io.File;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A daemon that has left a record. It may be long gone. */
record RecordedDaemon(DaemonFolder folder, DaemonRecord record) {
  private static final int PATIENCE_MILLIS = 10_000;

  /** All of the user's daemons, in a stable order. */
  static List<RecordedDaemon> all(StateFolder state) {
    File[] folders = state.daemons().toFile().listFiles();
    return Arrays.stream(folders == null ? new File[0] : folders)
        .sorted()
        .flatMap(folder -> in(new DaemonFolder(folder.toPath())).stream())
        .toList();
  }

  /** The generations of one daemon. */
  static List<RecordedDaemon> in(DaemonFolder folder) {
    List<RecordedDaemon> daemons = new ArrayList<>();
    for (Path file : folder.records()) {
      DaemonRecord record = DaemonRecord.read(file);
      if (record != null) {
        daemons.add(new RecordedDaemon(folder, record));
      }
    }
    return daemons;
  }

  /**
   * A link to the daemon, or null if the record is stale.
   *
   * @throws IOException if the daemon's process is there but does not answer
   */
  @Nullable DaemonLink connect() throws IOException {
    try {
      return DaemonLink.open(record, PATIENCE_MILLIS);
    } catch (SocketTimeoutException silent) {
      if (hasProcess()) {
        throw trouble("does not answer");
      }
      return null;
    } catch (IOException goneOrAnother) {
      return null;
    }
  }

  /**
   * Whether the recorded pid still runs goplex. A zombie has no command line, and a process that
   * has reused the pid has a different one.
   */
  boolean hasProcess() {
    if (Platform.current() == Platform.WINDOWS) {
      // On Windows the JDK tells another process's program, but not its arguments.
      return ProcessHandle.of(record.pid())
          .flatMap(process -> process.info().command())
          .filter(program -> program.endsWith("javaw.exe") || program.endsWith("java.exe"))
          .isPresent();
    }
    return ProcessHandle.of(record.pid())
        .flatMap(process -> process.info().commandLine())
        .filter(line -> line.contains(Installation.HOME_PROPERTY))
        .isPresent();
  }

  IOException trouble(String what) {
    return new IOException("the daemon with " + record + " " + what + "; see " + folder.log());
  }
}
