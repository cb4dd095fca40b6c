package dev.goplex.wire;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * One unit on a bridge's connection, after the handshake: a type byte, a ticket and a payload
 * length (32 bits each, big-endian), then the payload. The bridge numbers what needs a reply with
 * tickets, so it never has to read what the daemon sends.
 */
public final class Frame {
  public static final int HEADER_BYTES = 9;

  /** The ticket of a frame that needs no reply. */
  public static final int NO_TICKET = 0;

  /** The ordinal is the type byte: add new types only at the end. */
  public enum Type {
    /** To the daemon, first: a {@link Preface}. */
    PREFACE,
    /** To the bridge: the preface is accepted. {@code writes} names the tools never to resend. */
    WELCOME,
    /** To the bridge: the preface is refused, for the reason in the payload, as plain text. */
    REFUSED,
    /** Either way: one JSON-RPC message or batch, without its framing. */
    MESSAGE,
    /** To the bridge: the one reply for a ticket. It is empty if nothing is to be said. */
    REPLY,
    /** To the daemon: a message whose effect is wanted and whose reply is not. */
    REPLAY,
    /** To the daemon, with a ticket, and with or without a preface: {@code {"command": ...}}. */
    CONTROL,
    /** To the bridge: the daemon is about to close the connection on purpose. */
    GOODBYE,
    /** To the daemon, which sends one back: is the link alive? */
    PING,
    /**
     * To the bridge: messages, one a line, that build the same state as the first {@code ticket}
     * messages on this link did.
     */
    CHECKPOINT,
    /** To the daemon, in place of a preface: a {@link RemotePreface}. */
    REMOTE_PREFACE,
    /** To a remote bridge: a file's path on the server, a zero byte, and its content. */
    FILE
  }

  public final Type type;
  public final int ticket;
  public final byte[] payload;

  public Frame(Type type, int ticket, byte[] payload) {
    this.type = type;
    this.ticket = ticket;
    this.payload = payload;
  }

  /** A frame that carries only its type. */
  public static Frame of(Type type) {
    return new Frame(type, NO_TICKET, new byte[0]);
  }

  /** The type that a type byte stands for. */
  public static Type type(int code) throws IOException {
    Type[] types = Type.values();
    if (code < 0 || code >= types.length) {
      throw new IOException("unknown frame type " + code);
    }
    return types[code];
  }

  @SuppressWarnings("EnumOrdinal")
  public byte[] header() {
    return ByteBuffer.allocate(HEADER_BYTES)
        .put((byte) type.ordinal())
        .putInt(ticket)
        .putInt(payload.length)
        .array();
  }
}
