package dev.goplex.client;

import org.jspecify.annotations.Nullable;

/** Carries the reply to one message back to the client that sent it. */
public interface Exchange {

  /**
   * Sends a message that precedes the reply and belongs to the same request, such as a progress
   * notification.
   */
  void send(byte[] message);

  /**
   * Sends the reply and ends the exchange. {@code message} is null if no reply is due, as for a
   * notification.
   */
  void reply(byte @Nullable [] message);
}
