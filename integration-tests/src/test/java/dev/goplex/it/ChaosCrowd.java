package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** Agents and editors that work on one module, each on a thread of its own. */
final class ChaosCrowd {
  private static final int AGENTS = 20;
  private static final int EDITORS = 4;
  private static final int CALM_ROUNDS = 3;
  private static final Duration RETRY_AFTER = Duration.ofMillis(250);

  final List<ChaosClient<?>> agents = new ArrayList<>();
  final List<ChaosClient<?>> editors = new ArrayList<>();

  private final ChaosClient.Score score = new ChaosClient.Score(new LongAdder(), new LongAdder());
  private final CompletableFuture<Void> firstFailure = new CompletableFuture<>();

  ChaosCrowd(Sandbox sandbox, GoModule go, Random random) {
    for (int seat = 0; seat < AGENTS; seat++) {
      agents.add(new ChaosAgent(sandbox, go, seat, random.nextLong(), score));
    }
    for (int seat = AGENTS; seat < AGENTS + EDITORS; seat++) {
      editors.add(new ChaosEditor(sandbox, go, seat, random.nextLong(), score));
    }
  }

  long answers() {
    return score.answers().sum();
  }

  long errors() {
    return score.errors().sum();
  }

  /** All work while the trouble lasts. Then each must recover, and get no error from there on. */
  void workDuring(Runnable trouble) {
    AtomicBoolean over = new AtomicBoolean();
    List<CompletableFuture<Void>> workers =
        everyone()
            .map(client -> CompletableFuture.runAsync(() -> work(client, over), this::onNewThread))
            .toList();
    try {
      trouble.run();
    } finally {
      over.set(true);
      workers.forEach(CompletableFuture::join);
    }
    firstFailure.getNow(null);
  }

  /** Waits for so many more right answers. */
  void awaitAnswers(int count) {
    long wanted = answers() + count;
    Patience.await(count + " more answers")
        .until(() -> firstFailure.isDone() || answers() >= wanted);
    firstFailure.getNow(null);
  }

  void leave() {
    everyone().forEach(ChaosClient::leave);
  }

  private void work(ChaosClient<?> client, AtomicBoolean over) {
    try {
      while (!over.get()) {
        succeedOnce(client);
      }
      succeedOnce(client);
      for (int round = 0; round < CALM_ROUNDS; round++) {
        assertThat(client.round()).as("errors after the last kill").isEmpty();
      }
    } catch (RuntimeException | AssertionError failure) {
      firstFailure.completeExceptionally(failure);
    }
  }

  private static void succeedOnce(ChaosClient<?> client) {
    if (!client.round().isEmpty()) {
      Patience.await(client.folder + " to recover")
          .pollInterval(RETRY_AFTER)
          .until(client::round, List::isEmpty);
    }
  }

  private Stream<ChaosClient<?>> everyone() {
    return Stream.concat(agents.stream(), editors.stream());
  }

  private void onNewThread(Runnable task) {
    new Thread(task, "chaos client").start();
  }
}
