package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.goplex.loop.Cancellation;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The answers for one version of a workspace: those that are cached, and those that are still being
 * computed.
 */
final class AnswerCache {
  private static final int MAX_BYTES = 4 << 20;

  private static final class PendingAnswer {
    final Cancellation cancellation = new Cancellation();
    final CompletableFuture<byte[]> answer = new CompletableFuture<>();
    int waiting;
  }

  private final Cache<Object, byte[]> known =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_BYTES)
          .<Object, byte[]>weigher(
              (question, answer) -> 100 + question.toString().length() + answer.length)
          .build();
  private final Map<Object, PendingAnswer> inFlight = new HashMap<>();

  /**
   * Returns the cached answer, or joins an equal question in flight, or else calls {@code ask}. A
   * new answer is cached if {@code keep} accepts it.
   */
  CompletableFuture<byte[]> get(
      Object question,
      Cancellation cancellation,
      Function<Cancellation, CompletableFuture<byte[]>> ask,
      Predicate<byte[]> keep) {
    byte[] answer = known.getIfPresent(question);
    if (answer != null) {
      return completedFuture(answer);
    }
    PendingAnswer shared = inFlight.computeIfAbsent(question, first -> new PendingAnswer());
    if (shared.waiting++ == 0) {
      // Composing turns an exception from the asker into a failed answer.
      completedFuture(shared.cancellation)
          .thenCompose(ask)
          .whenComplete(
              (result, error) -> {
                boolean current = inFlight.remove(question, shared);
                if (error != null) {
                  shared.answer.completeExceptionally(error);
                  return;
                }
                if (current && keep.test(result)) {
                  known.put(question, result);
                }
                shared.answer.complete(result);
              });
    }
    cancellation.onCancel(
        () -> {
          if (--shared.waiting == 0) {
            inFlight.remove(question, shared);
            shared.cancellation.cancel();
          }
        });
    return shared.answer;
  }

  /** Whether a question would be answered without asking gopls anew. */
  boolean has(Object question) {
    return inFlight.containsKey(question) || known.getIfPresent(question) != null;
  }

  /**
   * Forgets all answers, because the workspace has changed. An answer in flight still reaches the
   * callers that already wait for it.
   */
  void invalidateAll() {
    known.invalidateAll();
    inFlight.clear();
  }
}
