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

/** The answers for one version of a workspace: those that are known, and those on their way. */
final class AnswerCache {
  private static final int MAX_BYTES = 4 << 20;

  private static final class Shared {
    final Cancellation cancellation = new Cancellation();
    final CompletableFuture<byte[]> answer = new CompletableFuture<>();
    int waiting;
  }

  private final Cache<String, byte[]> known =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_BYTES)
          .<String, byte[]>weigher((question, answer) -> 100 + question.length() + answer.length)
          .build();
  private final Map<String, Shared> coming = new HashMap<>();

  /**
   * The known answer, else the one on its way, else a new one, which is kept if {@code keep} says
   * so.
   */
  CompletableFuture<byte[]> get(
      String question,
      Cancellation cancellation,
      Function<Cancellation, CompletableFuture<byte[]>> ask,
      Predicate<byte[]> keep) {
    byte[] answer = known.getIfPresent(question);
    if (answer != null) {
      return completedFuture(answer);
    }
    Shared shared = coming.computeIfAbsent(question, first -> new Shared());
    if (shared.waiting++ == 0) {
      // Composing turns an exception from the asker into a failed answer.
      completedFuture(shared.cancellation)
          .thenCompose(ask)
          .whenComplete(
              (result, error) -> {
                boolean current = coming.remove(question, shared);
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
            coming.remove(question, shared);
            shared.cancellation.cancel();
          }
        });
    return shared.answer;
  }

  /** Whether a question would be answered without asking gopls anew. */
  boolean has(String question) {
    return coming.containsKey(question) || known.getIfPresent(question) != null;
  }

  /** The workspace has changed. What is on its way still reaches those who asked before. */
  void outdate() {
    known.invalidateAll();
    coming.clear();
  }
}
