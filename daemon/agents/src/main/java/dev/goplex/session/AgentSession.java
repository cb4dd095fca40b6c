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
import dev.goplex.watch.TreeFiles;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The session that agents share for one workspace and build environment. It sees only the disk. */
public final class AgentSession implements Session, Watcher.Follower {
  private final Services services;
  private final Loop loop;
  private final SessionKey key;
  private final Runnable onClose;
  private final Watcher watcher;
  private final GoCommands commands;
  private final LoadManager loads;
  private final PackageListCache packages;
  private final QuestionRunner runner;
  private final DiagnosticsPrefetcher prefetcher;
  private final AnswerCache answers = new AnswerCache();
  private final WaitingCalls waiting;

  /** Why the session exists. */
  private Purpose.Reason reason;

  /** The fingerprint of the go binary and of {@code go env -w}, as of the last sync. */
  private String outsideInputs = "";

  /** The session knows of every change that ended before this reading of the loop's clock. */
  private long syncedUntil = Long.MIN_VALUE;

  private @Nullable CompletableFuture<List<ConstrainedFile>> constrainedFiles;
  private boolean closed;

  AgentSession(
      Services services, LoadPool pool, SessionKey key, Purpose.Reason reason, Runnable onClose) {
    this.onClose = onClose;
    this.services = services;
    this.loop = services.loop();
    this.key = key;
    this.reason = reason;
    waiting = new WaitingCalls(loop);
    watcher =
        services.watchers().follow(key.workspace(), key.build().variables(), key.watcher(), this);
    commands = new GoCommands(services, key, watcher::facts);
    packages = new PackageListCache(loop, key, watcher, commands, this::onNewVerdict);
    loads =
        new LoadManager(
            new LoadStarter(services, pool, key, watcher, packages, waiting), () -> this.reason);
    runner = new QuestionRunner(loop, loads, this::outsideFiles);
    prefetcher = new DiagnosticsPrefetcher(services, watcher, this::prefetch);
    if (reason.purpose() == Purpose.OTHER_BUILD) {
      prefetcher.stop();
    }
  }

  /**
   * Answers a question for the disk as it was at the caller's moment, or later.
   *
   * <p>It fails with a {@link LoadFailure} if the go command cannot load the workspace, and with an
   * {@link EngineLost} if gopls goes away meanwhile.
   */
  CompletableFuture<byte[]> ask(Question question, Caller caller, boolean counted) {
    return whenLoading(
        caller,
        () -> {
          prefetcher.asked(question.need(), question.files());
          return answerIfLoadable(question, caller, counted);
        });
  }

  /** Lends the load that a need and some files call for. It fails as {@link #ask} does. */
  CompletableFuture<Lease> lease(List<Path> files, Question.Need need, Caller caller) {
    return whenLoading(
        caller,
        () -> {
          prefetcher.asked(need, files);
          // A load of the call's own is no reason to start the main one.
          boolean apart = need == Question.Need.TRIAL || need == Question.Need.OWN_LINK;
          return (apart
                  ? packages.verdict(caller.moment()).thenApply(this::requireLoadable)
                  : listing(caller.moment(), false))
              .thenCompose(loadable -> runner.lease(files, need, caller))
              .thenApply(
                  lease -> {
                    waiting.during(caller, lease::closed);
                    return lease;
                  });
        });
  }

  /**
   * Returns the cached answer for {@code identity} if the workspace has not changed since it was
   * computed. Otherwise runs {@code work}, and caches its answer if {@code keep} then returns true.
   */
  public CompletableFuture<byte[]> remember(
      Object identity,
      Caller caller,
      Function<Cancellation, CompletableFuture<byte[]>> work,
      BooleanSupplier keep) {
    return whenLoading(
        caller,
        () -> {
          countCacheUse(identity);
          return cached(identity, caller.cancellation(), work, keep);
        });
  }

  /** The packages that gopls loads. */
  CompletableFuture<Packages> packages(Caller caller) {
    return whenLoading(caller, () -> listing(caller.moment(), true));
  }

  /**
   * The packages that match patterns, loaded or not. With {@code download}, modules are fetched.
   */
  CompletableFuture<Packages> lookUp(List<String> patterns, boolean download, Caller caller) {
    return whenFresh(
        caller,
        () ->
            commands
                .run(
                    caller.cancellation(),
                    go -> new PackageLister(key, go).lookUp(patterns, download))
                .thenApply(found -> found.withLocalModules(watcher.facts().modulePaths())));
  }

  /** Runs blocking work with the session's go command. */
  <T> CompletableFuture<T> withGoCommand(Caller caller, GoCommands.Work<T> work) {
    return whenFresh(caller, () -> commands.run(caller.cancellation(), work));
  }

  CompletableFuture<TreeFiles> files(Caller caller) {
    return whenFresh(caller, watcher::files);
  }

  /** What has changed since the sync for a moment. */
  CompletableFuture<Changes> changesSince(long moment) {
    return closed ? completedFuture(new Changes()) : watcher.changesSince(moment);
  }

  /** The Go files of the workspace's packages whose package clause the go command cannot read. */
  CompletableFuture<List<Path>> filesWithoutClause(Caller caller) {
    return whenFresh(caller, watcher::filesWithoutClause);
  }

  /** Whether a Go file is part of the main load. */
  CompletableFuture<Boolean> isLoaded(Path file, Caller caller) {
    return whenFresh(caller, () -> outsideFiles(List.of(file)).thenApply(List::isEmpty));
  }

  CompletableFuture<Boolean> mayHaveImportCycle(Caller caller) {
    return whenFresh(caller, () -> completedFuture(watcher.facts().mayHaveCycle()));
  }

  /** Whether gopls may still have packages that nothing imports any more. */
  boolean mayHaveStalePackages() {
    return loads.mayHaveStalePackages();
  }

  /** The subset of the files that belong to packages which nothing imports any more. */
  CompletableFuture<Set<Path>> dropped(List<Path> files, long moment) {
    // The files that cgo generates are skipped: they are in the build cache, and their names do not
    // end in ".go".
    List<Path> possiblyOutside =
        files.stream()
            .filter(file -> mayHaveStalePackages() && file.toString().endsWith(".go"))
            .toList();
    return watcher
        .possiblyOutsideBuild(possiblyOutside)
        .thenCompose(outside -> packages.unlisted(outside, moment));
  }

  /** The port and the tags that this session builds with. */
  CompletableFuture<Build> build(Caller caller) {
    return whenFresh(caller, packages::build);
  }

  /** The files of the workspace's packages that some builds leave out. */
  CompletableFuture<List<ConstrainedFile>> constrainedFiles(Caller caller) {
    return whenFresh(
        caller,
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
        .filter(known -> known.errorOutput().isEmpty())
        .map(Packages::problem)
        .orElse("");
  }

  /** The errors from the go command's latest listing of the workspace; empty if there were none. */
  private String problem() {
    return packages.known().map(Packages::problem).orElse("");
  }

  /** Starts to load the workspace, so that the first question waits less. */
  public void warmUp() {
    if (!loads.hasMain()) {
      ask(Question.LOAD, Caller.ahead(loop, new Cancellation()), false).thenRun(prefetcher::loaded);
    }
  }

  /** Loads the workspace again on a new engine, if agents work in it and the pool has room. */
  void reload() {
    if (reason.purpose() == Purpose.MAIN && !loads.wasMainDropped()) {
      warmUp();
    }
  }

  Purpose purpose() {
    return reason.purpose();
  }

  /** Notes a further reason to exist. The weightier one counts. */
  void wantedFor(Purpose.Reason other) {
    reason = other.purpose().compareTo(reason.purpose()) > 0 ? other : reason;
  }

  boolean hasLoads() {
    return loads.hasAny();
  }

  Stream<ProcessHandle> goCommands() {
    return commands.processes();
  }

  /** Ends its go commands. The calls that wait for them are repeated. */
  CompletableFuture<Void> cancelCommands() {
    return commands.cancelAll();
  }

  @Override
  public void changed(Changes changes) {
    constrainedFiles = changes.has(Changes.Effect.METADATA) ? null : constrainedFiles;
    if (!packages.areOutsidePart(changes.files().keySet())) {
      answers.invalidateAll();
      if (changes.has(Changes.Effect.METADATA)) {

        packages.changed(changes.files().keySet());
      }
    }
    // EDIT_WITH_OLD_STAMP also ends the engine, but the old link could still answer before the
    // process dies.
    // So the session is unloaded here too.
    if (changes.has(Changes.Effect.LAYOUT)
        || changes.has(Changes.Effect.UNSEEN)
        || changes.has(Changes.Effect.EDIT_WITH_OLD_STAMP)
        // gopls would be made to load every new package, also those outside the part.
        || (changes.has(Changes.Effect.PACKAGES) && !key.part().isWhole())) {
      unload();
    } else {
      loads.follow(changes);
    }
    prefetcher.changed(changes);
  }

  @Override
  public void onFileEvents() {
    prefetcher.onFileEvents();
  }

  @Override
  public Duration idleTime() {
    return waiting.idleTime();
  }

  @Override
  public void close() {
    closed = true;
    prefetcher.stop();
    unload();
    commands.close();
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
    boolean failed = packages.known().filter(known -> !known.errorOutput().isEmpty()).isPresent();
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

  /** Runs work once the session has caught up with the disk. It counts as busy meanwhile. */
  private <T> CompletableFuture<T> whenFresh(Caller caller, Supplier<CompletableFuture<T>> work) {
    return waiting.during(
        caller, () -> catchUpWithDisk(caller.moment(), false).thenCompose(fresh -> work.get()));
  }

  /** As {@link #whenFresh}, for work that will need the main load. */
  private <T> CompletableFuture<T> whenLoading(Caller caller, Supplier<CompletableFuture<T>> work) {
    return waiting.during(
        caller,
        () ->
            catchUpWithDisk(caller.moment(), true)
                .thenCompose(
                    fresh -> {
                      if (loads.state() == LoadState.LOADING) {
                        caller
                            .progress()
                            .accept("Waiting for gopls to load " + key.workspace().root());
                        caller.progress().accept(WaitingCalls.LISTING);
                      }
                      return work.get();
                    }));
  }

  /**
   * Catches up with the disk. With {@code needsLoad}, a first load begins while the tree is
   * crawled, and begins again if the crawl shows that the tree changed meanwhile.
   */
  private CompletableFuture<Void> catchUpWithDisk(long moment, boolean needsLoad) {
    if (syncedUntil >= moment && !loads.isMainBroken()) {
      return completedFuture(null);
    }
    CompletableFuture<Void> outside =
        watcher
            .onTreeThread(() -> OutsideInputs.fingerprint(key.build()))
            .thenAccept(
                inputs -> {
                  if (loads.isMainBroken() || !outsideInputs.equals(inputs)) {
                    unload();
                  }
                  outsideInputs = inputs;
                  if (needsLoad && !closed && watcher.facts().steadySince() == null) {
                    loads.main();
                  }
                });
    return watcher
        .sync(moment)
        .runAfterBoth(
            outside,
            () -> {
              if (!packages.checkHeadStart()) {
                unload();
              }
              syncedUntil = Math.max(syncedUntil, moment);
            });
  }

  /**
   * A prefetch does not count as use of the session: a tree that keeps changing must not keep gopls
   * awake.
   */
  private CompletableFuture<byte[]> prefetch(Question question, Cancellation cancellation) {
    Caller nobody = Caller.ahead(loop, cancellation);
    return catchUpWithDisk(nobody.moment(), false)
        .thenCompose(
            fresh ->
                closed || cancellation.isCancelled() || loads.wasMainDropped()
                    ? completedFuture(new byte[0])
                    : answerIfLoadable(question, nobody, false));
  }

  /**
   * The listing, if the go command could load the workspace: with {@code current} files, or else
   * only with current errors. If there is no main load, one is started to make the listing.
   */
  private CompletableFuture<Packages> listing(long moment, boolean current) {
    if (!loads.hasMain() && packages.needsListing(moment, current)) {
      loads.main();
    }
    return (current ? packages.current(moment) : packages.verdict(moment))
        .thenApply(this::requireLoadable);
  }

  private CompletableFuture<byte[]> answerIfLoadable(
      Question question, Caller caller, boolean counted) {
    return listing(caller.moment(), false)
        .thenCompose(loadable -> answerFromCacheOrGopls(question, caller, counted));
  }

  private CompletableFuture<byte[]> answerFromCacheOrGopls(
      Question question, Caller caller, boolean counted) {
    String identity = question.identity();
    if (identity == null) {
      return runner.ask(question, caller).thenApply(this::unloadIfAModuleIsMissing);
    }
    if (counted) {
      countCacheUse(identity);
    }
    return cached(
        identity,
        caller.cancellation(),
        shared ->
            runner.ask(question, caller.with(shared)).thenApply(this::unloadIfAModuleIsMissing),
        () -> true);
  }

  private void countCacheUse(Object identity) {
    services.log().counters.add(answers.has(identity) ? "cache:hit" : "cache:miss");
  }

  private CompletableFuture<byte[]> cached(
      Object identity,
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
    if (!listing.errorOutput().isEmpty()) {
      dropLoads();
    }
    listing.requireLoadable(key.workspace().root());
    return listing;
  }

  /**
   * The subset of the files that the main load does not have. Asking the main load about one of
   * them would change its later answers.
   */
  private CompletableFuture<List<Path>> outsideFiles(List<Path> files) {
    return watcher
        .possiblyOutsideBuild(files)
        .thenCompose(
            possiblyOutside ->
                possiblyOutside.isEmpty()
                    ? completedFuture(possiblyOutside)
                    : watcher
                        .include(possiblyOutside)
                        .thenCompose(included -> listing(syncedUntil, true))
                        .thenApply(
                            loaded ->
                                possiblyOutside.stream()
                                    .filter(file -> !loaded.contains(file))
                                    .toList()));
  }

  private void unload() {
    packages.forget();
    constrainedFiles = null;
    dropLoads();
  }

  void dropLoads() {
    loads.retireAll();
    answers.invalidateAll();
  }

  private void onNewVerdict(boolean ofMainLoad) {
    if (ofMainLoad) {
      loads.retireOthers();
      answers.invalidateAll();
    } else {
      dropLoads();
    }
  }

  /**
   * Unloads the workspace if gopls reports a missing module that the latest listing does not. A
   * download may supply the module without changing any watched file, so nothing else would make
   * gopls look again.
   */
  private byte[] unloadIfAModuleIsMissing(byte[] answer) {
    if (problem().isEmpty()
        && AnswerText.reportsMissingModule(answer, watcher.facts().modulePaths())) {
      unload();
    }
    return answer;
  }
}
