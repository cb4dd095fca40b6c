package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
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
  private final Services services;
  private final Loop loop;
  private final SessionKey key;
  private final Runnable onClose;
  private final Watcher watcher;
  private final LoadManager loads;
  private final PackageListCache packages;
  private final QuestionRunner runner;
  private final DiagnosticsPrefetcher prefetcher;
  private final AnswerCache answers = new AnswerCache();
  private final List<Consumer<String>> waitingCalls = new ArrayList<>();

  /** The fingerprint of the go binary and of {@code go env -w}, as of the last sync. */
  private String outsideInputs = "";

  /** The session knows of every change that ended before this reading of the loop's clock. */
  private long syncedUntil = Long.MIN_VALUE;

  private @Nullable CompletableFuture<List<ConstrainedFile>> constrainedFiles;
  private long lastUsed;
  private boolean closed;

  /** A {@code borrowed} session serves only a few calls, so it does not prefetch diagnostics. */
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
        new LoadManager(
            services,
            key,
            watcher::facts,
            packages::build,
            message -> List.copyOf(waitingCalls).forEach(listener -> listener.accept(message)));
    this.runner = new QuestionRunner(loop, watcher, loads, new RunnersOwner());
    this.prefetcher = new DiagnosticsPrefetcher(services, watcher, this::prefetch);
    if (borrowed) {
      prefetcher.stop();
    }
    this.lastUsed = loop.now();
  }

  /**
   * Answers a question for the disk as it was at a moment, or later. {@code progress} is told of
   * long waits.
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
          prefetcher.asked(question);
          startLoading(progress);
          return answerIfLoadable(question, cancellation, moment, counted);
        });
  }

  /**
   * Returns the cached answer for {@code identity} if the workspace has not changed since it was
   * computed. Otherwise runs {@code work}, and caches its answer if {@code keep} then returns true.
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
          if (answers.has(identity) && loads.state() == LoadState.LOADING) {
            progress.accept("Waiting for gopls to load " + key.workspace().root());
          }
          countCacheUse(identity);
          return cached(identity, cancellation, work, keep);
        });
  }

  /** The packages that gopls loads. */
  CompletableFuture<Packages> packages(Consumer<String> progress, long moment) {
    return whenFresh(
        progress, moment, () -> packages.current(moment).thenApply(this::requireLoadable));
  }

  /** Whether a Go file is part of the main load. */
  CompletableFuture<Boolean> isLoaded(Path file, Consumer<String> progress, long moment) {
    return whenFresh(progress, moment, () -> outsideFiles(List.of(file)).thenApply(List::isEmpty));
  }

  /** Whether gopls may still have packages that nothing imports any more. */
  boolean keepsDropped() {
    return loads.keepsDropped();
  }

  /** The subset of the files that belong to packages which nothing imports any more. */
  CompletableFuture<Set<Path>> dropped(List<Path> files, long moment) {
    // The files that cgo generates are skipped: they are in the build cache, and their names do not
    // end in ".go".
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

  /**
   * The go command's errors for the imports that it cannot find; empty if the workspace does not
   * load at all.
   */
  String missingPackages() {
    return packages
        .known()
        .filter(known -> known.complaint().isEmpty())
        .map(Packages::problem)
        .orElse("");
  }

  /** The errors from the go command's latest listing of the workspace; empty if there were none. */
  private String problem() {
    return packages.known().map(Packages::problem).orElse("");
  }

  /** Starts to load the workspace, so that the first question waits less. */
  public void warmUp() {
    if (!loads.hasMain() || loads.isMainBroken()) {
      ask(Question.LOAD, new Cancellation(), message -> {}, loop.now(), false)
          .thenRun(prefetcher::loaded);
    }
  }

  @Override
  public void changed(Changes changes) {
    dropAnswers();
    if (changes.has(Changes.Effect.METADATA)) {
      runner.packagesChanged();
      packages.changed(changes.files().keySet());
      constrainedFiles = null;
    }
    // LOOKALIKE also ends the engine, but the old link could still answer before the process dies.
    // So the session is unloaded here too.
    if (changes.has(Changes.Effect.LAYOUT)
        || changes.has(Changes.Effect.UNSEEN)
        || changes.has(Changes.Effect.LOOKALIKE)) {
      unload();
    } else {
      loads.queueChanges(changes);
    }
    prefetcher.changed(changes);
  }

  @Override
  public void stirred() {
    prefetcher.stirred();
  }

  @Override
  public Duration idleTime() {
    return waitingCalls.isEmpty() ? loop.since(lastUsed) : Duration.ZERO;
  }

  @Override
  public void close() {
    closed = true;
    prefetcher.stop();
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
            (failed ? LoadState.FAILED : loads.state()).label());
    return problem().isEmpty() ? description : description.put("problem", problem());
  }

  /**
   * Starts gopls's load early, so that it runs while the go command checks whether the workspace
   * can be loaded.
   */
  private void startLoading(Consumer<String> progress) {
    if (packages.known().map(Packages::complaint).orElse("").isEmpty() && !loads.main().isReady()) {
      progress.accept("Waiting for gopls to load " + key.workspace().root());
    }
  }

  /** Runs work once the session has caught up with the disk. It counts as busy meanwhile. */
  private <T> CompletableFuture<T> whenFresh(
      Consumer<String> progress, long moment, Supplier<CompletableFuture<T>> work) {
    loop.check();
    waitingCalls.add(progress);
    return catchUpWithDisk(moment)
        .thenCompose(fresh -> work.get())
        .whenComplete(
            (result, error) -> {
              waitingCalls.remove(progress);
              lastUsed = loop.now();
            });
  }

  /**
   * Catches up with the disk. gopls starts meanwhile, but loads nothing until the tree is known.
   */
  private CompletableFuture<Void> catchUpWithDisk(long moment) {
    if (syncedUntil >= moment && !loads.isMainBroken()) {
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
              if (loads.isMainBroken() || !outsideInputs.equals(inputs)) {
                unload();
              }
              outsideInputs = inputs;
              syncedUntil = Math.max(syncedUntil, moment);
            });
  }

  /**
   * A prefetch does not count as use of the session: a tree that keeps changing must not keep gopls
   * awake.
   */
  private CompletableFuture<byte[]> prefetch(Question question, Cancellation cancellation) {
    long moment = loop.now();
    return catchUpWithDisk(moment)
        .thenCompose(
            fresh ->
                closed || cancellation.isCancelled()
                    ? completedFuture(new byte[0])
                    : answerIfLoadable(question, cancellation, moment, false));
  }

  private CompletableFuture<byte[]> answerIfLoadable(
      Question question, Cancellation cancellation, long moment, boolean counted) {
    return packages
        .verdict(moment)
        .thenApply(this::requireLoadable)
        .thenCompose(loadable -> answerFromCacheOrGopls(question, cancellation, counted));
  }

  private CompletableFuture<byte[]> answerFromCacheOrGopls(
      Question question, Cancellation cancellation, boolean counted) {
    String identity = question.identity();
    if (identity == null) {
      return runner.ask(question, cancellation);
    }
    if (counted) {
      countCacheUse(identity);
    }
    return cached(identity, cancellation, shared -> runner.ask(question, shared), () -> true);
  }

  private void countCacheUse(String identity) {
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

  /**
   * Returns the listing if the go command could load the workspace. Otherwise gopls's loads are of
   * no use, so this drops them and fails.
   */
  private Packages requireLoadable(Packages listing) {
    if (!listing.complaint().isEmpty()) {
      dropLoads();
      throw new LoadFailure(key.workspace().root(), listing.complaint());
    }
    return listing;
  }

  /**
   * The subset of the files that the main load does not have. Asking the main load about one of
   * them would change its later answers.
   */
  private CompletableFuture<List<Path>> outsideFiles(List<Path> files) {
    return watcher
        .doubtful(files)
        .thenCompose(
            doubtful ->
                doubtful.isEmpty()
                    ? completedFuture(doubtful)
                    : watcher
                        .include(doubtful)
                        .thenCompose(included -> packages.current(syncedUntil))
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
    dropAnswers();
  }

  private void dropAnswers() {
    answers.invalidateAll();
    loads.retireSide();
  }

  private final class RunnersOwner implements QuestionRunner.Owner {
    @Override
    public CompletableFuture<List<Path>> outsideFiles(List<Path> files) {
      return AgentSession.this.outsideFiles(files);
    }

    @Override
    public boolean hasKnownProblem() {
      return !problem().isEmpty();
    }

    @Override
    public void unload() {
      AgentSession.this.unload();
    }
  }
}
