package dev.goplex.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files of one daemon, through all its generations. */
public record DaemonFolder(Path path) {
  private static final String RECORD = ".record";

  /**
   * The file that a generation's daemon locks for its whole life. If it were deleted, a second
   * daemon could lock a new file of the same name, so only {@link StatePruner} deletes it.
   */
  public Path lock(String generation) {
    return path.resolve(generation + ".lock");
  }

  /** Locked by the bridge that is starting a daemon, so that the others need not. */
  public Path starterLock() {
    return path.resolve("starter.lock");
  }

  public Path record(String generation) {
    return path.resolve(generation + RECORD);
  }

  /** The lock of the generation that one of the {@link #records} belongs to. */
  public Path lockOf(Path record) {
    String name = String.valueOf(record.getFileName());
    return lock(name.substring(0, name.length() - RECORD.length()));
  }

  /** The port and environments of the URLs that {@code goplex url} has printed. */
  public Path addresses() {
    return path.resolve("addresses.json");
  }

  public Path log() {
    return path.resolve("daemon.log");
  }

  /** The records of all generations. Their daemons may be long gone. */
  public List<Path> records() {
    List<Path> records = new ArrayList<>();
    String[] names = path.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      if (name.endsWith(RECORD)) {
        records.add(path.resolve(name));
      }
    }
    return records;
  }
}
