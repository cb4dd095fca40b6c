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
 * Reads one client's messages in order. A large one is read on a worker, so that the loop goes on.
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

  /** Hands {@code taker} a supplier that gives the reading's result, or throws what it threw. */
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
          // Posted, so that a fault in the taker is reported as any other on the loop.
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
