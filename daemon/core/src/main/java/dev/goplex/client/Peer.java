package dev.goplex.client;

import java.util.List;
import java.util.function.Supplier;

/** The way to an editor, for what it has not asked for. */
public interface Peer {
  void send(byte[] message);

  /**
   * Offers a bridge messages that build the same state as the first {@code count} that it sent.
   * They are made only if there is a bridge.
   */
  void checkpoint(int count, Supplier<List<byte[]>> messages);

  /** Closes the connection once all is written. */
  void hangUp();
}
