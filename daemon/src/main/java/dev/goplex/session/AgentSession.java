package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import io.netty.util.concurrent.ScheduledFuture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The session that agents share for one workspace and build environment. It sees only the disk. */
public final class AgentSession implements Session, Watcher.Follower {
  private static final Duration ANSWER_LIMIT = Duration.ofMinutes(10);
  private static final Duration SOLE_USE_PATIENCE = Duration.ofSeconds(2);
  private static final int FRAGILE_TRIES = 4;

  private final Services services;
  private final Loop loop;
  private final SessionKey key;
  private final Runnable onClose;
  private final Watcher watcher;
  private final Loads loads;
  private final PackageListCache packages;
  private final WorkAhead ahead;
  private final Answers answers = new Answers();
  private final List<Consumer<String>> audience = new ArrayList<>();
  private String inputs = "";
  private long metadataVersion;
  private long refreshedUntil = Long.MIN_VALUE;
  private @Nullable CompletableFuture<List<ConstrainedFile>> constrainedFiles;
  private long lastUsed;
  private boolean closed;

  /** One that is only {@code borrowed} for some calls does no work ahead. */
  AgentSession(Services services, SessionKey key, boolean borrowed, Runnable onClose) {
    this.onClose = onClose;
    this.services = services;
    this.loop = services.loop();
    this.key = key;
    this.watcher =
        services.watchers().follow(key.workspace(), key.build().variables(), key.watcher(), this);
    this.packages =
        new PackageListCache(loop, () -> new PackageLister(key, watcher.facts()), this::dropLoads);
    this.loads =
        new Loads(
            services,
            key,
            watcher::facts,
            packages::build,
            message -> List.copyOf(audience).forEach(listener -> listener.accept(message)));
    this.ahead = new WorkAhead(services, watcher, this::askUnasked);
    if (borrowed) {
      ahead.stop();
    }
    this.lastUsed = loop.now();
  }

  /**
   * Answers for the disk as it was at a moment, or later. {@code progress} hears of long waits.
   *
   * <p>It fails with a {@link LoadFailure} if the go command cannot load the workspace, and with an
   * {@link EngineLost} if gopls goes away meanwhile.
   */
  public CompletableFuture<byte[]> ask(
      Question question,
      Cancellation cancellation,
      Consumer<String> progress,
      long moment,
      boolean counted) {
    return whenFresh(
        progress,
        moment,
        () -> {
          ahead.asked(question);
          // gopls loads while the go command is asked whether that can succeed.
          if (packages.known().map(Packages::complaint).orElse("").isEmpty()
              && !loads.main().isReady()) {
            progress.accept("Waiting for gopls to load " + key.workspace().root());
          }
          return answerIfLoadable(question, cancellation, moment, counted);
        });
  }

  /**
   * The answer that {@code work} gave to an equal question, unless the workspace has changed since.
   * A new answer is kept if {@code keep} then agrees.
   */
  public CompletableFuture<byte[]> remember(
      String identity,
      Cancellation cancellation,
      Consumer<String> progress,
      long moment,
      Function<Cancellation, CompletableFuture<byte[]>> work,
      BooleanSupplier keep) {
    return whenFresh(
        progress,
        moment,
        () -> {
          if (answers.has(identity) && loads.state().equals("loading")) {
            progress.accept("Waiting for gopls to load " + key.workspace().root());
          }
          count(identity);
          return cached(identity, cancellation, work, keep);
        });
  }

  /** The packages that gopls loads. */
  CompletableFuture<Packages> packages(Consumer<String> progress, long moment) {
    return whenFresh(progress, moment, () -> packages.current(moment).thenApply(this::loaded));
  }

  /** Whether a Go file is part of the main load. */
  CompletableFuture<Boolean> isLoaded(Path file, Consumer<String> progress, long moment) {
    return whenFresh(progress, moment, () -> outsideFiles(List.of(file)).thenApply(List::isEmpty));
  }

  /** Whether gopls may still have packages that nothing imports any more. */
  boolean keepsDropped() {
    return loads.keepsDropped();
  }

  /** Those of the files in an answer that belong to such packages. */
  CompletableFuture<Set<Path>> dropped(List<Path> files, long moment) {
    // The files that cgo writes have no such ending, and lie in the build cache.
    List<Path> doubtful =
        files.stream().filter(file -> keepsDropped() && file.toString().endsWith(".go")).toList();
    return watcher.doubtful(doubtful).thenCompose(outside -> packages.unlisted(outside, moment));
  }

  /** The port and the tags that this session builds with. */
  CompletableFuture<Build> build(Consumer<String> progress, long moment) {
    return whenFresh(progress, moment, packages::build);
  }

  /** The files of the workspace's packages that some builds leave out. */
  CompletableFuture<List<ConstrainedFile>> constrainedFiles(
      Consumer<String> progress, long moment) {
    return whenFresh(
        progress,
        moment,
        () -> {
          if (constrainedFiles == null || constrainedFiles.isCompletedExceptionally()) {
            constrainedFiles = watcher.constrainedFiles();
          }
          return constrainedFiles;
        });
  }

  /** The go command's words for the imports that it cannot find, in a workspace that loads. */
  String missingPackages() {
    return packages
        .known()
        .filter(known -> known.complaint().isEmpty())
        .map(Packages::problem)
        .orElse("");
  }

  /** What the go command last had against the workspace; empty if nothing. */
  private String problem() {
    return packages.known().map(Packages::problem).orElse("");
  }

  /** Starts to load the workspace, so that the first question waits less. */
  public void warmUp() {
    if (!loads.hasMain() || loads.isMainBroken()) {
      ask(Question.LOAD, new Cancellation(), message -> {}, loop.now(), false)
          .thenRun(ahead::loaded);
    }
  }

  @Override
  public void changed(Changes changes) {
    outdate();
    if (changes.has(Changes.Effect.METADATA)) {
      metadataVersion++;
      packages.changed(changes.files().keySet());
      constrainedFiles = null;
    }
    // A lookalike ends the engine, but the old link could still answer before the process dies.
    if (changes.has(Changes.Effect.LAYOUT)
        || changes.has(Changes.Effect.UNSEEN)
        || changes.has(Changes.Effect.LOOKALIKE)) {
      unload();
    } else {
      loads.tellLater(changes);
    }
    ahead.changed(changes);
  }

  @Override
  public void stirred() {
    ahead.stirred();
  }

  @Override
  public Duration idleTime() {
    return audience.isEmpty() ? loop.since(lastUsed) : Duration.ZERO;
  }

  @Override
  public void close() {
    closed = true;
    ahead.stop();
    unload();
    services.watchers().leave(this);
    onClose.run();
  }

  @Override
  public List<Path> roots() {
    return List.of(key.workspace().root());
  }

  @Override
  public boolean isAttended() {
    return false;
  }

  @Override
  public ObjectNode describe() {
    boolean failed = packages.known().filter(known -> !known.complaint().isEmpty()).isPresent();
    ObjectNode description =
        Json.object(
            "kind",
            "agents",
            "workspace",
            key.workspace().root(),
            "watcher",
            watcher.facts().mode().label(),
            "state",
            failed ? "failed" : loads.state());
    return problem().isEmpty() ? description : description.put("problem", problem());
  }

  /** Runs work once the session has caught up with the disk. It counts as busy meanwhile. */
  private <T> CompletableFuture<T> whenFresh(
      Consumer<String> progress, long moment, Supplier<CompletableFuture<T>> work) {
    loop.check();
    audience.add(progress);
    return refresh(moment)
        .thenCompose(fresh -> work.get())
        .whenComplete(
            (result, error) -> {
              audience.remove(progress);
              lastUsed = loop.now();
            });
  }

  /**
   * Catches up with the disk. gopls starts meanwhile, but loads nothing until the tree is known.
   */
  private CompletableFuture<Void> refresh(long moment) {
    if (refreshedUntil >= moment && !loads.isMainBroken()) {
      return completedFuture(null);
    }
    if (!loads.hasMain()) {
      services.engines().get(key.build());
    }
    return watcher
        .sync(moment)
        .thenAcceptBoth(
            watcher.alongside(() -> OutsideInputs.fingerprint(key.build())),
            (synced, inputs) -> {
              if (loads.isMainBroken() || !this.inputs.equals(inputs)) {
                unload();
              }
              this.inputs = inputs;
              refreshedUntil = Math.max(refreshedUntil, moment);
            });
  }

  /** Such work is no use of the session: a tree that keeps changing must not keep gopls awake. */
  private CompletableFuture<byte[]> askUnasked(Question question, Cancellation cancellation) {
    long moment = loop.now();
    return refresh(moment)
        .thenCompose(
            fresh ->
                closed || cancellation.isCancelled()
                    ? completedFuture(new byte[0])
                    : answerIfLoadable(question, cancellation, moment, false));
  }

  private CompletableFuture<byte[]> answerIfLoadable(
      Question question, Cancellation cancellation, long moment, boolean counted) {
    Function<Cancellation, CompletableFuture<byte[]>> ask =
        shared -> answer(question, shared, FRAGILE_TRIES, null);
    String identity = question.identity();
    return packages
        .verdict(moment)
        .thenApply(this::loaded)
        .thenCompose(
            loaded -> {
              if (identity == null) {
                return ask.apply(cancellation);
              }
              if (counted) {
                count(identity);
              }
              return cached(identity, cancellation, ask, () -> true);
            });
  }

  private void count(String identity) {
    services.log().counters.add(answers.has(identity) ? "cache:hit" : "cache:miss");
  }

  private CompletableFuture<byte[]> cached(
      String identity,
      Cancellation cancellation,
      Function<Cancellation, CompletableFuture<byte[]>> work,
      BooleanSupplier keep) {

    return answers.get(
        identity,
        cancellation,
        work,
        result -> !AnswerText.isError(result) && problem().isEmpty() && keep.getAsBoolean());
  }

  /** The listing, if the workspace loads. If it does not, gopls's load is of no use. */
  private Packages loaded(Packages listing) {
    if (!listing.complaint().isEmpty()) {
      dropLoads();
      throw new LoadFailure(key.workspace().root(), listing.complaint());
    }
    return listing;
  }

  /**
   * gopls looks at the disk itself during a call. If it then drops packages, a fragile question
   * gets an answer without them, so that one counts only if no such change came, or if it comes
   * twice.
   */
  private CompletableFuture<byte[]> answer(
      Question question, Cancellation cancellation, int tries, byte @Nullable [] previous) {
    if (cancellation.isCancelled()) {
      return failedFuture(new Failure("the call was cancelled"));
    }
    if (question.need() == Question.Need.OWN_LINK) {
      return loads.withOwn(load -> put(load, question, cancellation));
    }
    if (question.need() == Question.Need.SOLE_USE) {
      return checkListing()
          .thenCompose(checked -> answerAlone(loads.main(), question, cancellation));
    }
    long version = metadataVersion;
    CompletableFuture<byte[]> answer =
        outsideFiles(question.files())
            .thenCompose(
                outside ->
                    outside.isEmpty()
                        ? checkListing()
                            .thenCompose(checked -> put(loads.main(), question, cancellation))
                        : put(loads.side(outside), question, cancellation));
    if (question.need() != Question.Need.STEADY_PACKAGES) {
      return answer;
    }
    return answer.thenCompose(
        result ->
            watcher
                .sync()
                .thenCompose(
                    synced -> {
                      if (version == metadataVersion || Arrays.equals(result, previous)) {
                        return completedFuture(result);
                      }
                      if (tries == 1) {
                        throw new Failure("packages kept changing during the call; ask again");
                      }
                      return answer(question, cancellation, tries - 1, result);
                    }));
  }

  /** Other calls are not held back to make room: one of them may hold the link and ask again. */
  private CompletableFuture<byte[]> answerAlone(
      Load load, Question question, Cancellation cancellation) {
    return CompletableFuture.anyOf(load.disuse(), loop.delay(SOLE_USE_PATIENCE))
        .thenCompose(
            waited ->
                load.isUnused() && !load.isBroken()
                    ? inTime(load, load.useAlone(link -> question.asker().ask(link, cancellation)))
                    : loads.withOwn(own -> put(own, question, cancellation)));
  }

  /** Waits until gopls has listed its packages, and drops a load that this may have misled. */
  private CompletableFuture<Void> checkListing() {
    Load load = loads.main();
    long listing = loads.listings.unchecked();
    if (listing == Listings.NONE) {
      return completedFuture(null);
    }
    return inTime(load, load.hold(link -> watcher.sync()))
        .thenRun(
            () -> {
              if (loads.listings.mayHaveMisled(listing, watcher.facts().losses())) {
                unload();
              }
            });
  }

  private CompletableFuture<byte[]> put(Load load, Question question, Cancellation cancellation) {
    CompletableFuture<byte[]> answer =
        load.use(
            link ->
                cancellation.isCancelled()
                    ? failedFuture(new Failure("the call was cancelled"))
                    : question.asker().ask(link, cancellation));
    return inTime(load, answer)
        .whenComplete(
            (result, error) -> {
              // A problem that the go command reports is looked at again by the next call.
              if (error == null
                  && problem().isEmpty()
                  && AnswerText.reportsMissingModule(result, watcher.facts().modulePaths())) {
                unload();
              }
            });
  }

  /** Gives up on a load whose work outlasts the limit. */
  private <T> CompletableFuture<T> inTime(Load load, CompletableFuture<T> work) {
    ScheduledFuture<?> deadline = loop.after(ANSWER_LIMIT, load::abandon);
    return work.whenComplete((result, error) -> deadline.cancel(false));
  }

  /** Those of the files that gopls has not loaded. Asking about one would change later answers. */
  private CompletableFuture<List<Path>> outsideFiles(List<Path> files) {
    return watcher
        .doubtful(files)
        .thenCompose(
            doubtful ->
                doubtful.isEmpty()
                    ? completedFuture(doubtful)
                    : watcher
                        .include(doubtful)
                        .thenCompose(included -> packages.current(refreshedUntil))
                        .thenApply(
                            loaded ->
                                doubtful.stream().filter(file -> !loaded.contains(file)).toList()));
  }

  private void unload() {
    packages.forget();
    constrainedFiles = null;
    dropLoads();
  }

  void dropLoads() {
    loads.retireMain();
    outdate();
  }

  private void outdate() {
    answers.outdate();
    loads.retireSide();
  }
}
