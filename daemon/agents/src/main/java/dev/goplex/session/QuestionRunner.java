package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Watcher;
import io.netty.util.concurrent.ScheduledFuture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Puts a question to gopls, on the load that its {@link Question.Need} and its files call for. */
final class QuestionRunner {
  private static final Duration ANSWER_LIMIT = Duration.ofMinutes(10);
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

  CompletableFuture<byte[]> ask(Question question, Cancellation cancellation) {
    if (cancellation.isCancelled()) {
      return cancelled();
    }
    return switch (question.need()) {
      case NOTHING -> askOnSharedLoad(question, cancellation);
      case STEADY_PACKAGES ->
          new SteadyAttempt(question, cancellation, RetryPolicy.AGENT_CALL, null).run();
      case SOLE_USE ->
          dropMisledLoad().thenCompose(checked -> askAlone(loads.main(), question, cancellation));
      case OWN_LINK -> askOnOwnLoad(question, cancellation);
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
  private CompletableFuture<byte[]> askOnSharedLoad(Question question, Cancellation cancellation) {
    return owner
        .outsideFiles(question.files())
        .thenCompose(
            outside ->
                outside.isEmpty()
                    ? dropMisledLoad()
                        .thenCompose(checked -> askOn(loads.main(), question, cancellation))
                    : askOn(loads.side(outside), question, cancellation));
  }

  private CompletableFuture<byte[]> askOnOwnLoad(Question question, Cancellation cancellation) {
    return loads.withOwnLoad(load -> askOn(load, question, cancellation));
  }

  /**
   * Gives a question sole use of the load if the load becomes unused soon, and otherwise a new
   * load. Other calls are not blocked while it waits, because one of them may hold the link and
   * need to ask again.
   */
  private CompletableFuture<byte[]> askAlone(
      GoplsLoad load, Question question, Cancellation cancellation) {
    return CompletableFuture.anyOf(load.whenUnused(), loop.delay(SOLE_USE_PATIENCE))
        .thenCompose(
            waited ->
                load.isUnused() && !load.isBroken()
                    ? withDeadline(
                        load, load.useAlone(link -> question.asker().ask(link, cancellation)))
                    : askOnOwnLoad(question, cancellation));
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
    return withDeadline(load, load.hold(link -> watcher.sync()))
        .thenRun(
            () -> {
              if (loads.vanishedFiles.mayHaveMisled(listing, watcher.facts().losses())) {
                owner.unload();
              }
            });
  }

  private CompletableFuture<byte[]> askOn(
      GoplsLoad load, Question question, Cancellation cancellation) {
    CompletableFuture<byte[]> answer =
        load.use(
            link ->
                cancellation.isCancelled()
                    ? cancelled()
                    : question.asker().ask(link, cancellation));
    return withDeadline(load, answer).thenApply(this::unloadIfAModuleIsMissing);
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

  /** Gives up on a load whose work outlasts the limit. */
  private <T> CompletableFuture<T> withDeadline(GoplsLoad load, CompletableFuture<T> work) {
    ScheduledFuture<?> deadline = loop.after(ANSWER_LIMIT, load::abandon);
    return work.whenComplete((result, error) -> deadline.cancel(false));
  }

  private static CompletableFuture<byte[]> cancelled() {
    return failedFuture(new Failure("the call was cancelled"));
  }

  /**
   * gopls reads the disk during go_diagnostics, and leaves out packages that change meanwhile. So
   * the question is repeated until no package changed during it, or two answers agree.
   */
  private final class SteadyAttempt {
    private final Question question;
    private final Cancellation cancellation;
    private final RetryPolicy retries;
    private final byte @Nullable [] previousAnswer;
    private PackageState packages = PackageState.STEADY;

    SteadyAttempt(
        Question question,
        Cancellation cancellation,
        RetryPolicy retries,
        byte @Nullable [] previousAnswer) {
      this.question = question;
      this.cancellation = cancellation;
      this.retries = retries;
      this.previousAnswer = previousAnswer;
    }

    CompletableFuture<byte[]> run() {
      steadyAttempts.add(this);
      return askOnSharedLoad(question, cancellation)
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
      return cancellation.isCancelled()
          ? cancelled()
          : new SteadyAttempt(question, cancellation, left, answer).run();
    }
  }
}
