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
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The session that agents share for one workspace and build environment. It sees only the disk. */
public final class AgentSession implements Session, Watcher.Follower {
  private final Services services;
  private final Loop loop;
  private final SessionKey key;
  private final Runnable onClose;
  private final Watcher watcher;
  private final GoCommands commands;
  final SessionState state;
  private final QuestionRunner runner;
  private final DiagnosticsPrefetcher prefetcher;
  private final WaitingCalls waiting;

  /** Why the session exists. */
  private Purpose.Reason reason;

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
    state =
        new SessionState(
            loop,
            key,
            watcher,
            commands,
            listings ->
                new LoadManager(
                    new LoadStarter(services, pool, key, watcher, listings, waiting),
                    () -> this.reason));
    runner = new QuestionRunner(loop, state.loads, state::outsideFiles);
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
                  ? state.packages.verdict(caller.moment()).thenApply(state::requireLoadable)
                  : state.listing(caller.moment(), false))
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
    return whenLoading(caller, () -> state.listing(caller.moment(), true));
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
    return state.isClosed() ? completedFuture(new Changes()) : watcher.changesSince(moment);
  }

  /** The Go files of the workspace's packages whose package clause the go command cannot read. */
  CompletableFuture<List<Path>> filesWithoutClause(Caller caller) {
    return whenFresh(caller, watcher::filesWithoutClause);
  }

  /** Whether a Go file is part of the main load. */
  CompletableFuture<Boolean> isLoaded(Path file, Caller caller) {
    return whenFresh(caller, () -> state.outsideFiles(List.of(file)).thenApply(List::isEmpty));
  }

  CompletableFuture<Boolean> mayHaveImportCycle(Caller caller) {
    return whenFresh(caller, () -> completedFuture(watcher.facts().mayHaveCycle()));
  }

  /** Whether gopls may still have packages that nothing imports any more. */
  boolean mayHaveStalePackages() {
    return state.loads.mayHaveStalePackages();
  }

  /** The port and the tags that this session builds with. */
  CompletableFuture<Build> build(Caller caller) {
    return whenFresh(caller, state.packages::build);
  }

  /** The files of the workspace's packages that some builds leave out. */
  CompletableFuture<List<ConstrainedFile>> constrainedFiles(Caller caller) {
    return whenFresh(caller, state::constrainedFiles);
  }

  /**
   * The go command's errors for the imports that it cannot find; empty if the workspace does not
   * load at all.
   */
  String missingPackages() {
    return state
        .packages
        .known()
        .filter(known -> known.errorOutput().isEmpty())
        .map(Packages::problem)
        .orElse("");
  }

  /** Starts to load the workspace, so that the first question waits less. */
  public void warmUp() {
    if (!state.loads.hasMain()) {
      ask(Question.LOAD, Caller.ahead(loop, new Cancellation()), false).thenRun(prefetcher::loaded);
    }
  }

  /** Loads the workspace again on a new engine, if agents work in it and the pool has room. */
  void reload() {
    if (reason.purpose() == Purpose.MAIN && !state.loads.wasMainDropped()) {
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
    return state.loads.hasAny();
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
    state.changed(changes);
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
    prefetcher.stop();
    state.close();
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
    boolean failed =
        state.packages.known().filter(known -> !known.errorOutput().isEmpty()).isPresent();
    ObjectNode description =
        Json.object(
            "kind",
            "agents",
            "workspace",
            key.workspace().root(),
            "watcher",
            watcher.facts().mode().label(),
            "state",
            (failed ? LoadState.FAILED : state.loads.state()).label());
    return state.problem().isEmpty() ? description : description.put("problem", state.problem());
  }

  /** Runs work once the session has caught up with the disk. It counts as busy meanwhile. */
  private <T> CompletableFuture<T> whenFresh(Caller caller, Supplier<CompletableFuture<T>> work) {
    return waiting.during(
        caller,
        () -> state.catchUpWithDisk(caller.moment(), false).thenCompose(fresh -> work.get()));
  }

  /** As {@link #whenFresh}, for work that will need the main load. */
  private <T> CompletableFuture<T> whenLoading(Caller caller, Supplier<CompletableFuture<T>> work) {
    return waiting.during(
        caller,
        () ->
            state
                .catchUpWithDisk(caller.moment(), true)
                .thenCompose(
                    fresh -> {
                      if (state.loads.state() == LoadState.LOADING) {
                        caller
                            .progress()
                            .accept("Waiting for gopls to load " + key.workspace().root());
                        caller.progress().accept(WaitingCalls.LISTING);
                      }
                      return work.get();
                    }));
  }

  /**
   * A prefetch does not count as use of the session: a tree that keeps changing must not keep gopls
   * awake.
   */
  private CompletableFuture<byte[]> prefetch(Question question, Cancellation cancellation) {
    Caller nobody = Caller.ahead(loop, cancellation);
    return state
        .catchUpWithDisk(nobody.moment(), false)
        .thenCompose(
            fresh ->
                state.isClosed() || cancellation.isCancelled() || state.loads.wasMainDropped()
                    ? completedFuture(new byte[0])
                    : answerIfLoadable(question, nobody, false));
  }

  private CompletableFuture<byte[]> answerIfLoadable(
      Question question, Caller caller, boolean counted) {
    return state
        .listing(caller.moment(), false)
        .thenCompose(loadable -> answerFromCacheOrGopls(question, caller, counted));
  }

  private CompletableFuture<byte[]> answerFromCacheOrGopls(
      Question question, Caller caller, boolean counted) {
    String identity = question.identity();
    if (identity == null) {
      return runner.ask(question, caller).thenApply(state::unloadIfAModuleIsMissing);
    }
    if (counted) {
      countCacheUse(identity);
    }
    return cached(
        identity,
        caller.cancellation(),
        shared ->
            runner.ask(question, caller.with(shared)).thenApply(state::unloadIfAModuleIsMissing),
        () -> true);
  }

  private void countCacheUse(Object identity) {
    services.log().counters.add(state.answers.has(identity) ? "cache:hit" : "cache:miss");
  }

  private CompletableFuture<byte[]> cached(
      Object identity,
      Cancellation cancellation,
      Function<Cancellation, CompletableFuture<byte[]>> work,
      BooleanSupplier keep) {

    return state.answers.get(
        identity,
        cancellation,
        work,
        result -> !AnswerText.isError(result) && state.problem().isEmpty() && keep.getAsBoolean());
  }
}
