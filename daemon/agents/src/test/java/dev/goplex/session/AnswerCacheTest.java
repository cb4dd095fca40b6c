package dev.goplex.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class AnswerCacheTest {
  private static final byte[] OLD = {1};
  private static final byte[] NEW = {2};
  private static final byte[] NOT_KEPT = {};

  private final AnswerCache answers = new AnswerCache();
  private final List<CompletableFuture<byte[]>> asked = new ArrayList<>();
  private final List<Cancellation> work = new ArrayList<>();

  @Test
  void equalQuestionsShareOneAnswerOnItsWayAndAfterwards() {
    List<CompletableFuture<byte[]>> waiting = List.of(get("a"), get("a"));
    asked.get(0).complete(OLD);

    assertThat(waiting).allSatisfy(answer -> assertThat(answer).isCompletedWithValue(OLD));
    assertThat(get("a")).isCompletedWithValue(OLD);
    assertThat(asked).hasSize(1);
    assertThat(get("b")).isNotDone();
    answers.invalidateAll();
    assertThat(get("a")).isNotDone();
  }

  @Test
  void answerBegunBeforeAChangeReachesOnlyThoseWhoAskedBefore() {
    CompletableFuture<byte[]> before = get("a");
    answers.invalidateAll();
    CompletableFuture<byte[]> after = get("a");
    asked.get(1).complete(NEW);
    asked.get(0).complete(OLD);

    assertThat(before).isCompletedWithValue(OLD);
    assertThat(after).isCompletedWithValue(NEW);
    assertThat(get("a")).isCompletedWithValue(NEW);
  }

  @Test
  void failuresAndRejectedAnswersAreAskedAgain() {
    CompletableFuture<byte[]> failed = get("a");
    asked.get(0).completeExceptionally(new Failure("no"));
    CompletableFuture<byte[]> rejected = get("a");
    asked.get(1).complete(NOT_KEPT);

    assertThat(failed).isCompletedExceptionally();
    assertThat(rejected).isCompletedWithValue(NOT_KEPT);
    assertThat(get("a")).isNotDone();
  }

  @Test
  void askerThatThrowsLeavesNobodyWaiting() {
    CompletableFuture<byte[]> failed =
        answers.get(
            "a",
            new Cancellation(),
            unused -> {
              throw new Failure("no");
            },
            answer -> true);
    get("a");

    assertThat(failed).isCompletedExceptionally();
    assertThat(asked).hasSize(1);
  }

  @Test
  void workIsCancelledWithItsLastWaiter() {
    List<Cancellation> waiters = List.of(new Cancellation(), new Cancellation());
    waiters.forEach(waiter -> get("a", waiter));

    waiters.get(0).cancel();
    assertThat(work.get(0).isCancelled()).isFalse();
    waiters.get(1).cancel();
    assertThat(work.get(0).isCancelled()).isTrue();
    get("a");
    assertThat(asked).hasSize(2);
  }

  @Test
  void cacheIsBoundedByWeight() {
    get("a");
    asked.get(0).complete(new byte[5 << 20]);

    assertThat(get("a")).isNotDone();
  }

  private CompletableFuture<byte[]> get(String question) {
    return get(question, new Cancellation());
  }

  private CompletableFuture<byte[]> get(String question, Cancellation cancellation) {
    return answers.get(
        question,
        cancellation,
        shared -> {
          CompletableFuture<byte[]> answer = new CompletableFuture<>();
          work.add(shared);
          asked.add(answer);
          return answer;
        },
        answer -> answer.length > 0);
  }
}
