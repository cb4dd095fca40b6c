package dev.goplex.cli;

import dev.goplex.state.PrivateFiles;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * One of the few places that a user's test runs share. A place is a lock on a file, so the system
 * frees it when its holder dies. Without a state folder that can be written, a run takes no place
 * and does not wait.
 */
final class CoreShare implements AutoCloseable {
  private static final long POLL_MILLIS = 200;

  private final int cores = Runtime.getRuntime().availableProcessors();
  private final List<FileChannel> places = new ArrayList<>();
  private int own = -1;

  /** Waits for a place, and tells {@code say} if it must. */
  CoreShare(Path folder, Consumer<String> say) throws InterruptedException {
    try {
      for (int i = 0; i < Math.max(2, cores / 2); i++) {
        places.add(PrivateFiles.open(folder.resolve(i + ".lock"), StandardOpenOption.WRITE));
      }
      for (int tries = 0; !take(); tries++) {
        // Another run holds a free place for an instant as it counts.
        if (tries == 1) {
          say.accept(
              "waiting for one of "
                  + places.size()
                  + " other test runs to end, since they have all the cores");
        }
        Thread.sleep(POLL_MILLIS);
      }
    } catch (IOException unusable) {
      say.accept("cannot share the cores with other test runs: " + unusable.getMessage());
    }
  }

  /** This run's part of the cores, as of now; empty if it is the only one. */
  OptionalInt cores() throws IOException {
    int runs = 1;
    for (int i = 0; own >= 0 && i < places.size(); i++) {
      if (i != own) {
        try (FileLock free = places.get(i).tryLock()) {
          runs += free == null ? 1 : 0;
        }
      }
    }
    return runs == 1 ? OptionalInt.empty() : OptionalInt.of(Math.max(1, cores / runs));
  }

  @Override
  public void close() throws IOException {
    for (FileChannel place : places) {
      place.close();
    }
  }

  private boolean take() throws IOException {
    for (int i = 0; own < 0 && i < places.size(); i++) {
      own = places.get(i).tryLock() == null ? -1 : i;
    }
    return own >= 0;
  }
}
