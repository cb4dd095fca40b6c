package dev.goplex.client;

import org.jspecify.annotations.Nullable;

/** The way back for one message from a client. */
public interface Exchange {

  /** Sends something that belongs to the message ahead of its reply, such as progress. */
  void send(byte[] message);

  /** Ends the exchange; with null if there is nothing to say. */
  void reply(byte @Nullable [] message);
}
