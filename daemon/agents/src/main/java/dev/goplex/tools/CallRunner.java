package dev.goplex.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.engine.EngineLost;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.CallSessions;
import dev.goplex.session.Caller;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.DeclaredNames;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Takes a tool call from its arguments to its answer: routes it, looks for a known answer, runs it
 * on a thread that may block, and repeats it if gopls goes away meanwhile.
 */
final class CallRunner {
  /** At most this many calls have a thread at once. The others wait for their turn. */
  private static final int MAX_RUNNING = 64;

  /** What a tool does for one attempt. It only reads, since it may be run again. */
  interface Body {
    ToolAnswer run(Codebase codebase, Route route, ObjectNode arguments);
  }

  /**
   * @param cacheable whether an equal call gets an equal answer while no file changes
   */
  record Job(ToolCall call, Body body, boolean cacheable) {}

  private final Loop loop;
  private final AgentSessions sessions;
  private final DeclaredNames names = new DeclaredNames();
  private final StallWatch stalls;
  private final Deque<Runnable> waiting = new ArrayDeque<>();
  private int running;

  CallRunner(Loop loop, AgentSessions sessions) {
    this.loop = loop;
    this.sessions = sessions;
    stalls = new StallWatch(loop, sessions);
  }

  /** The JSON text of the result. {@code check} sees the route first, and may refuse the call. */
  CompletableFuture<byte[]> run(Job job, Consumer<Route> check) {
    return attempt(job, check, RetryPolicy.AGENT_CALL);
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
  private CompletableFuture<byte[]> attempt(Job job, Consumer<Route> check, RetryPolicy retries) {
    return findRoute(job)
        .thenApply(attempt -> attempt.checkedBy(check))
        .thenCompose(attempt -> stalls.watch(attempt.modules::top, attempt.answerFromCacheOrTool()))
        .exceptionallyCompose(error -> repeatIfAllowed(job, check, retries, error));
  }

  private CompletableFuture<Attempt> findRoute(Job job) {
    long moment = loop.now();
    Instant begun = Instant.now();
    List<String> paths = PathArguments.of(job.call.arguments());
    return loop.offload(
        () -> new Attempt(job, Route.find(job.call.client(), paths), moment, begun));
  }

  private CompletableFuture<byte[]> repeatIfAllowed(
      Job job, Consumer<Route> check, RetryPolicy retries, Throwable error) {
    return RetryPolicy.Cause.of(error)
        .flatMap(retries::after)
        .filter(left -> !job.call.cancellation().isCancelled())
        .map(left -> attempt(job, check, left))
        .orElseGet(() -> failedFuture(error));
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

  /** One try at a job, for the disk as it was at a moment or later. */
  private final class Attempt {
    private final Job job;
    private final Route route;
    private final Modules modules;
    private final ObjectNode arguments;
    private final Caller caller;
    private final Instant begun;
    private volatile boolean cacheable;

    /** Blocks. */
    Attempt(Job job, Route route, long moment, Instant begun) {
      this.job = job;
      this.route = route;
      caller =
          new Caller(
              job.call.client(),
              job.call.name(),
              moment,
              job.call.cancellation(),
              job.call.progress());
      this.begun = begun;
      modules = Modules.around(job.call.client(), route, sessions.services().watchers(), moment);
      arguments = PathArguments.with(job.call.arguments(), route.paths());
    }

    Attempt checkedBy(Consumer<Route> check) {
      check.accept(route);
      return this;
    }

    /**
     * In a repository with one workspace, that workspace's session caches the tool's whole answer.
     * With several, the tool always runs, and each session caches its answers to the tool's
     * questions.
     */
    CompletableFuture<byte[]> answerFromCacheOrTool() {
      ToolCall call = job.call;
      if (!job.cacheable || !modules.isSingle()) {
        return onThread(() -> runTool(call.cancellation(), true));
      }
      return sessions
          .get(call.client(), route.key())
          .remember(
              // Clients of one session may differ in their options, which a tool may read.
              "call "
                  + call.name()
                  + new String(Json.bytes(arguments), UTF_8)
                  + new TreeMap<>(route.options()),
              caller,
              shared -> onThread(() -> runTool(shared, false)),
              () -> cacheable);
    }

    private byte[] runTool(Cancellation cancellation, boolean countsCacheUse) {
      try (CallSessions used =
          new CallSessions(sessions, caller.with(cancellation), route.key(), countsCacheUse)) {
        Codebase codebase = new Codebase(used, modules, names, begun);
        ToolAnswer answer;
        try {
          answer = job.body.run(codebase, route, arguments);
        } catch (EngineLost | RpcError notAnAnswer) {
          throw notAnAnswer;
        } catch (Failure failure) {
          answer = ToolAnswer.error(String.valueOf(failure.getMessage()));
        }
        noteWhatIsMissing(codebase);
        cacheable =
            !codebase.mayRestOnUnwatchedFiles()
                && !codebase.notes.hasGaps()
                && Set.of(route.key().workspace()).containsAll(used.problems().keySet());
        return answer.withNotes(codebase.notes.all()).json();
      }
    }

    private void noteWhatIsMissing(Codebase codebase) {
      codebase.sessions.problems().entrySet().stream()
          .filter(problem -> !problem.getValue().isEmpty())
          .sorted(Comparator.comparing(problem -> problem.getKey().root()))
          .forEach(
              problem ->
                  codebase.notes.addGap(
                      "the go command cannot get some packages for "
                          + problem.getKey().root()
                          + ", so the code that uses them is not fully understood:\n"
                          + problem.getValue()));
      if (!modules.isComplete()) {
        codebase.notes.add(
            "the repository has more folders than goplex searches for modules, so some may be missing here. To cover a module, name one of its files.");
      }
    }
  }
}
