package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Leases the load that a {@link Question.Need} and some files call for, and puts questions to it.
 */
final class QuestionRunner {

  private static final Duration SOLE_USE_PATIENCE = Duration.ofSeconds(2);

  /** What the runner needs of its session. */
  interface Owner {
    /** Those of the files that the main load lacks. */
    CompletableFuture<List<Path>> outsideFiles(List<Path> files);

    /**
     * Whether the latest listing has errors. If so, the next call lists the packages again anyway.
     */
    boolean hasKnownProblem();

    /** Makes the next question load the workspace anew. */
    void unload();
  }

  /** Whether packages have changed since an attempt began. */
  private enum PackageState {
    STEADY,
    CHANGED
  }

  private final Loop loop;
  private final Watcher watcher;
  private final LoadManager loads;
  private final Owner owner;
  private final Set<SteadyAttempt> steadyAttempts = new HashSet<>();

  QuestionRunner(Loop loop, Watcher watcher, LoadManager loads, Owner owner) {
    this.loop = loop;
    this.watcher = watcher;
    this.loads = loads;
    this.owner = owner;
  }

  CompletableFuture<byte[]> ask(Question question, Caller caller) {
    if (question.need() != Question.Need.STEADY_PACKAGES) {
      return askOnce(question, caller);
    }
    // The load needs a turn of its own, so it comes first.
    return using(
        lease(question.files(), question.need(), caller),
        loaded ->
            loads.inTurn(new SteadyAttempt(question, caller, RetryPolicy.AGENT_CALL, null)::run));
  }

  CompletableFuture<Lease> lease(List<Path> files, Question.Need need, Caller caller) {
    if (caller.cancellation().isCancelled()) {
      return cancelled();
    }
    return switch (need) {
      case NOTHING, STEADY_PACKAGES -> leaseShared(files);
      case SOLE_USE -> dropMisledLoad().thenCompose(checked -> leaseAlone(loads.main(), caller));
      case TRIAL -> loads.leaseForTrial(caller);
      case OWN_LINK -> loads.leaseToThrowAway(caller);
    };
  }

  /** The files, imports or build constraints of some package have changed. */
  void packagesChanged() {
    steadyAttempts.forEach(attempt -> attempt.packages = PackageState.CHANGED);
  }

  /**
   * A question about a file outside the build would change the main load's later answers, so it
   * gets a side load.
   */
  private CompletableFuture<Lease> leaseShared(List<Path> files) {
    return owner
        .outsideFiles(files)
        .thenCompose(
            outside ->
                outside.isEmpty()
                    ? dropMisledLoad().thenCompose(checked -> loads.main().lease())
                    : loads.side(outside).lease());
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
                    // Until it has diagnosed the closed files again, gopls would offer its
                    // analyzers' fixes in later answers.
                    ? load.leaseAlone(GoplsWorkarounds::storeDiagnostics)
                    : loads.leaseToThrowAway(caller));
  }

  /**
   * Waits until gopls has listed its packages, and drops the main load if a file may have vanished
   * meanwhile. See {@link VanishedFileCheck}.
   */
  private CompletableFuture<Void> dropMisledLoad() {
    GoplsLoad load = loads.main();
    long listing = loads.vanishedFiles.unchecked();
    if (listing == VanishedFileCheck.NONE) {
      return completedFuture(null);
    }
    return using(load.lease(), link -> watcher.sync())
        .thenRun(
            () -> {
              if (loads.vanishedFiles.mayHaveMisled(listing, watcher.facts().losses())) {
                owner.unload();
              }
            });
  }

  private CompletableFuture<byte[]> askOnce(Question question, Caller caller) {
    Cancellation cancellation = caller.cancellation();
    return using(
            lease(question.files(), question.need(), caller),
            link ->
                cancellation.isCancelled()
                    ? cancelled()
                    : question
                        .asker()
                        .ask(link, cancellation)
                        .whenComplete((answer, error) -> served(link, error)))
        .thenApply(this::unloadIfAModuleIsMissing);
  }

  private static void served(LspLink link, @Nullable Throwable error) {
    if (error == null) {
      link.engine().markServed();
    }
  }

  /**
   * Unloads the workspace if gopls reports a missing module that the latest listing does not. A
   * download may supply the module without changing any watched file, so nothing else would make
   * gopls look again.
   */
  private byte[] unloadIfAModuleIsMissing(byte[] answer) {
    if (!owner.hasKnownProblem()
        && AnswerText.reportsMissingModule(answer, watcher.facts().modulePaths())) {
      owner.unload();
    }
    return answer;
  }

  private static <T> CompletableFuture<T> using(
      CompletableFuture<Lease> leased, Function<LspLink, CompletableFuture<T>> work) {
    return leased.thenCompose(
        lease ->
            completedFuture(lease.link)
                .thenCompose(work)
                .whenComplete((result, error) -> lease.close()));
  }

  private static <T> CompletableFuture<T> cancelled() {
    return failedFuture(new Failure("the call was cancelled"));
  }

  /**
   * gopls reads the disk during go_diagnostics, and leaves out packages that change meanwhile. So
   * the question is repeated until no package changed during it, or two answers agree.
   */
  private final class SteadyAttempt {
    private final Question question;
    private final Caller caller;
    private final RetryPolicy retries;
    private final byte @Nullable [] previousAnswer;
    private PackageState packages = PackageState.STEADY;

    SteadyAttempt(
        Question question, Caller caller, RetryPolicy retries, byte @Nullable [] previousAnswer) {
      this.question = question;
      this.caller = caller;
      this.retries = retries;
      this.previousAnswer = previousAnswer;
    }

    CompletableFuture<byte[]> run() {
      steadyAttempts.add(this);
      return askOnce(question, caller)
          .thenCompose(this::catchUpWithDisk)
          .whenComplete((answer, error) -> steadyAttempts.remove(this))
          .thenCompose(this::acceptOrRepeat);
    }

    private CompletableFuture<byte[]> catchUpWithDisk(byte[] answer) {
      return watcher.sync().thenApply(synced -> answer);
    }

    private CompletableFuture<byte[]> acceptOrRepeat(byte[] answer) {
      if (packages == PackageState.STEADY || Arrays.equals(answer, previousAnswer)) {
        return completedFuture(answer);
      }
      RetryPolicy left =
          retries
              .after(RetryPolicy.Cause.PACKAGE_CHANGE)
              .orElseThrow(() -> new Failure("packages kept changing during the call; ask again"));
      return new SteadyAttempt(question, caller, left, answer).run();
    }
  }
}
