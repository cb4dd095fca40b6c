package dev.goplex.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.loop.Sequence;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Parses one client's messages in order. A large message is parsed on a worker thread, so that it
 * does not block the loop.
 */
public final class MessageReader {
  private static final int LARGE_BYTES = 1 << 20;

  private final Loop loop;
  private final Sequence turns = new Sequence();
  private int waiting;

  public MessageReader(Loop loop) {
    this.loop = loop;
  }

  /** Applies {@code reading} to a message, and gives its result or its failure. */
  public static <T> CompletableFuture<T> read(
      Loop loop, byte[] message, Function<byte[], T> reading) {
    return message.length < LARGE_BYTES
        ? completedFuture(message).thenApply(reading)
        : loop.offload(() -> reading.apply(message));
  }

  /**
   * Parses a message with {@code reading}, and calls {@code taker} once all earlier messages have
   * been handled. The supplier that {@code taker} gets returns the parsed value, or throws what
   * {@code reading} threw.
   */
  public <T> void inTurn(byte[] message, Function<byte[], T> reading, Consumer<Supplier<T>> taker) {
    if (waiting == 0 && message.length < LARGE_BYTES) {
      taker.accept(() -> reading.apply(message));
      return;
    }
    waiting++;
    turns.then(
        () -> {
          CompletableFuture<T> read = read(loop, message, reading);
          CompletableFuture<Void> taken = new CompletableFuture<>();
          // Posted to the loop, so that an exception from the taker is reported instead of being
          // lost in a future.
          read.whenComplete(
              (result, error) ->
                  loop.post(
                      () -> {
                        try {
                          taker.accept(
                              () -> {
                                if (error != null) {
                                  throw Failure.cause(error) instanceof RuntimeException thrown
                                      ? thrown
                                      : new CompletionException(error);
                                }
                                return result;
                              });
                        } finally {
                          waiting--;
                          taken.complete(null);
                        }
                      }));
          return taken;
        });
  }
}
