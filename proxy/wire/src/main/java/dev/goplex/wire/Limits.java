package dev.goplex.wire;

/** The limits on every message that enters goplex. */
public final class Limits {
  public static final int MESSAGE_BYTES = 64 << 20;
  public static final int JSON_DEPTH = 200;

  /** The headers of one LSP message. */
  public static final int HEADER_BYTES = 8 << 10;

  public static final String MESSAGE_TOO_LARGE = "the message is larger than the limit of 64 MB";

  private Limits() {}
}
