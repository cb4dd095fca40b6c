package dev.goplex.loop;

import java.util.concurrent.CompletionException;

/** A failure that is expected to happen, with a message fit for the user. */
public class Failure extends RuntimeException {

  public Failure(String message) {
    super(message, null, false, false);
  }

  /**
   * The underlying cause of a future's failure, without any {@link CompletionException} around it.
   */
  public static Throwable cause(Throwable error) {
    Throwable cause = error.getCause();
    return error instanceof CompletionException && cause != null ? cause(cause) : error;
  }
}
