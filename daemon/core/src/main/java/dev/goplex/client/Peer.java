package dev.goplex.client;

import java.util.List;
import java.util.function.Supplier;

/** Sends an editor the messages that are not replies to its requests. */
public interface Peer {
  void send(byte[] message);

  /**
   * Gives the editor's bridge a checkpoint: messages that build the same state as the first {@code
   * count} messages that the bridge sent. The supplier is called only if the editor has a bridge.
   */
  void checkpoint(int count, Supplier<List<byte[]>> messages);

  /** Closes the connection once all is written. */
  void hangUp();
}
