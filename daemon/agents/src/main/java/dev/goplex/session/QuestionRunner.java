package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Leases the load that a {@link Question.Need} and some files call for, and puts questions to it.
 */
final class QuestionRunner {
  private static final Duration SOLE_USE_PATIENCE = Duration.ofSeconds(2);

  private final Loop loop;
  private final LoadManager loads;
  private final Function<List<Path>, CompletableFuture<List<Path>>> outsideFiles;

  /** {@code outsideFiles} gives those of some files that the main load lacks. */
  QuestionRunner(
      Loop loop,
      LoadManager loads,
      Function<List<Path>, CompletableFuture<List<Path>>> outsideFiles) {
    this.loop = loop;
    this.loads = loads;
    this.outsideFiles = outsideFiles;
  }

  /**
   * Fails with {@link TreeChanged} if the question is about the whole tree, and gopls held no one
   * version of it.
   */
  CompletableFuture<byte[]> ask(Question question, Caller caller) {
    return using(
        lease(question.files(), question.need(), caller),
        lease ->
            switch (question.need()) {
              case WHOLE_TREE -> askOfWholeTree(lease, question, caller);
              case TYPE_CHECK -> loads.inTurn(() -> askOfWholeTree(lease, question, caller));
              default -> askOn(lease, question, caller);
            });
  }

  CompletableFuture<Lease> lease(List<Path> files, Question.Need need, Caller caller) {
    if (caller.cancellation().isCancelled()) {
      return cancelled();
    }
    return switch (need) {
      // A question about a file outside the build would change the main load's later answers.
      case NOTHING, WHOLE_TREE, TYPE_CHECK ->
          outsideFiles
              .apply(files)
              .thenCompose(
                  outside -> (outside.isEmpty() ? loads.main() : loads.side(outside)).lease());
      case PINNED -> outsideFiles.apply(files).thenCompose(loads::leaseToPin);
      case SOLE_USE -> leaseAlone(loads.main(), caller);
      case TRIAL -> loads.leaseForTrial(caller);
      case OWN_LINK -> loads.leaseToThrowAway(caller);
    };
  }

  /**
   * Gives a question sole use of the load if the load becomes unused soon, and otherwise a new
   * load. Other calls are not blocked while it waits, because one of them may hold the link and
   * need to ask again.
   */
  private CompletableFuture<Lease> leaseAlone(GoplsLoad load, Caller caller) {
    return CompletableFuture.anyOf(load.whenUnused(), loop.delay(SOLE_USE_PATIENCE))
        .thenCompose(
            waited ->
                load.isUnused() && load.isInService()
                    ? load.leaseAlone()
                    : loads.leaseToThrowAway(caller));
  }

  private static CompletableFuture<byte[]> askOfWholeTree(
      Lease lease, Question question, Caller caller) {
    return lease
        .updates
        .askOfWholeTree(() -> askOn(lease, question, caller))
        .thenApply(answer -> answer.orElseThrow(() -> new TreeChanged(Set.of(), Set.of())));
  }

  private static CompletableFuture<byte[]> askOn(Lease lease, Question question, Caller caller) {
    if (caller.cancellation().isCancelled()) {
      return cancelled();
    }
    return question
        .asker()
        .ask(lease.link, caller.cancellation())
        .thenApply(
            answer -> {
              lease.link.engine().markServed();
              return answer;
            });
  }

  private static <T> CompletableFuture<T> using(
      CompletableFuture<Lease> leased, Function<Lease, CompletableFuture<T>> work) {
    return leased.thenCompose(
        lease ->
            completedFuture(lease)
                .thenCompose(work)
                .whenComplete((result, error) -> lease.close()));
  }

  private static <T> CompletableFuture<T> cancelled() {
    return failedFuture(new Failure("the call was cancelled"));
  }
}
