package dev.goplex.tools;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.loop.Sequence;
import dev.goplex.modules.Modules;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.Caller;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.session.Snapshot;
import dev.goplex.session.ToolAnswer;
import dev.goplex.session.TreeChanged;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.TextFacts;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a tool call from its arguments to its answer: routes it, looks for a known answer, runs it
 * on a thread that may block, and repeats it if gopls goes away or the tree changes under it.
 */
final class CallRunner {
  /** At most this many calls have a thread at once. The others wait for their turn. */
  private static final int MAX_RUNNING = 64;

  /** A call that the tree has overtaken this often pins the files that changed. */
  private static final int TRIES_UNPINNED = 2;

  /** What a tool does for one attempt. It only reads, since it may be run again. */
  interface Body {
    ToolAnswer run(Codebase codebase, Route route, ObjectNode arguments);
  }

  /**
   * @param cacheable whether an equal call gets an equal answer while no file changes
   */
  record Job(ToolCall call, Body body, boolean cacheable) {}

  /**
   * What earlier attempts at a call leave to the next.
   *
   * @param changing the files that changed during them
   * @param last null before the first
   */
  private record History(
      RetryPolicy retries, int timesOvertaken, Set<Path> changing, @Nullable Attempt last) {}

  private final Loop loop;
  private final AgentSessions sessions;
  private final TextFacts facts = new TextFacts();
  private final StallWatch stalls;
  private final Sequence pinnedAttempts = new Sequence();
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private int running;

  CallRunner(Loop loop, AgentSessions sessions) {
    this.loop = loop;
    this.sessions = sessions;
    stalls = new StallWatch(loop, sessions);
  }

  /** The JSON text of the result. {@code check} sees the route first, and may refuse the call. */
  CompletableFuture<byte[]> run(Job job, Consumer<Route> check) {
    return attempt(job, check, new History(RetryPolicy.AGENT_CALL, 0, Set.of(), null));
  }

  /** The repository that a client works in. */
  CompletableFuture<Modules> modulesOf(ClientContext client) {
    long moment = loop.now();
    return loop.offload(
        () ->
            Modules.around(
                client, Route.find(client, List.of()), sessions.services().watchers(), moment));
  }

  /** Starts to load a client's own workspace, if it has one. */
  void warmUp(ClientContext client) {
    sessions.services().engines().get(client.build());
    long moment = loop.now();
    loop.offload(() -> ownSessionOf(client, moment))
        .thenAccept(own -> own.ifPresent(key -> sessions.get(client, key).warmUp()));
  }

  /**
   * Empty for an agent above several modules. One inside a module need not wait for the search.
   * Blocks.
   */
  private Optional<SessionKey> ownSessionOf(ClientContext client, long moment) {
    Route route = Route.find(client, List.of());
    return Optional.of(route.key())
        .filter(
            key ->
                client.folder().startsWith(key.workspace().root())
                    || !Modules.around(client, route, sessions.services().watchers(), moment)
                        .isAgentAbove());
  }

  /** The steps of one attempt. Each sees the disk as it was when the attempt began, or later. */
  private CompletableFuture<byte[]> attempt(Job job, Consumer<Route> check, History history) {
    long moment = loop.now();
    boolean pins =
        history.timesOvertaken >= TRIES_UNPINNED
            && history.changing.size() <= Snapshot.MAX_PINNED_FILES;
    return loop.offload(
            () -> {
              Optional.ofNullable(history.last).ifPresent(Attempt::requireWorkspace);
              return new Attempt(job, sessions, facts, moment);
            })
        .thenCompose(
            attempt -> {
              check.accept(attempt.route);
              return stalls
                  .watch(
                      attempt.modules::top,
                      pins ? runPinned(attempt, history.changing) : answer(attempt))
                  .exceptionallyCompose(
                      error -> repeat(job, check, history, attempt, Failure.cause(error)));
            });
  }

  /**
   * In a repository with one workspace, that workspace's session caches the tool's whole answer.
   * With several, the tool always runs, and each session caches its answers to the tool's
   * questions.
   */
  private CompletableFuture<byte[]> answer(Attempt attempt) {
    Caller caller = attempt.caller;
    if (!attempt.job.cacheable || !attempt.modules.isSingle()) {
      return onThread(() -> attempt.run(caller.cancellation(), true, Set.of()));
    }
    return sessions
        .get(attempt.job.call.client(), attempt.route.key())
        .remember(
            attempt.inputs(),
            caller,
            shared -> onThread(() -> attempt.run(shared, false, Set.of())),
            attempt::mayBeKept);
  }

  private CompletableFuture<byte[]> runPinned(Attempt attempt, Set<Path> files) {
    return pinnedAttempts.then(
        () -> onThread(() -> attempt.run(attempt.caller.cancellation(), false, files)));
  }

  private CompletableFuture<byte[]> repeat(
      Job job, Consumer<Route> check, History history, Attempt attempt, Throwable error) {
    TreeChanged change = error instanceof TreeChanged found ? found : null;
    Optional<RetryPolicy> left =
        (change != null ? Optional.of(RetryPolicy.Cause.TREE_CHANGE) : RetryPolicy.Cause.of(error))
            .flatMap(history.retries::after)
            .filter(some -> !job.call.cancellation().isCancelled());
    if (left.isEmpty()) {
      return failedFuture(change == null ? error : keptChanging(change));
    }
    Set<Path> changing = new HashSet<>(history.changing);
    if (change != null) {
      changing.addAll(change.changed);
      sessions.services().log().counters.add("call/repeat:tree");
    }
    return attempt(
        job,
        check,
        new History(
            left.get(), history.timesOvertaken + (change == null ? 0 : 1), changing, attempt));
  }

  private static Failure keptChanging(TreeChanged change) {
    String files =
        change.culprits.stream().sorted().limit(5).map(Path::toString).collect(joining(", "));
    return new Failure(
        (files.isEmpty() ? "the files" : files) + " kept changing during the call; ask again");
  }

  private CompletableFuture<byte[]> onThread(Callable<byte[]> work) {
    CompletableFuture<Void> turn = new CompletableFuture<>();
    if (running < MAX_RUNNING) {
      running++;
      turn.complete(null);
    } else {
      waiting.add(() -> turn.complete(null));
    }
    return turn.thenCompose(now -> loop.offload(work))
        .whenComplete(
            (answer, error) -> {
              if (waiting.isEmpty()) {
                running--;
              } else {
                waiting.remove().run();
              }
            });
  }
}
