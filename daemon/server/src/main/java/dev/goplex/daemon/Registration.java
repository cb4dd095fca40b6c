package dev.goplex.daemon;

import dev.goplex.wire.DaemonRecord;
import java.io.IOException;

/** How a daemon is known to others. The methods block. */
interface Registration {
  String generation();

  void publish(DaemonRecord record) throws IOException;

  /**
   * Publishes the record again if it has been damaged or deleted. Returns false if the lock has
   * been lost.
   */
  boolean republishIfHeld();

  /**
   * Removes the record, unless the folder now belongs to another daemon, and lets a successor
   * start.
   */
  void withdraw() throws IOException;

  /** That of a private daemon, which takes no lock and which nobody can find. */
  record None(String generation) implements Registration {
    @Override
    public void publish(DaemonRecord record) {}

    @Override
    public boolean republishIfHeld() {
      return true;
    }

    @Override
    public void withdraw() {}
  }
}
