package dev.goplex.client;

/** One attached client, as its transport sees it. */
public interface Conversation {

  /** Takes one message or batch. It must be answered through {@code exchange}, exactly once. */
  void receive(byte[] message, Exchange exchange);

  /** The client has gone. */
  void close();

  /** The name that the client gave itself. */
  String name();

  String protocol();
}
