package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.engine.EngineLost;
import dev.goplex.engine.Engines;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Watcher;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The go commands that one session has running. Each ends with its call, its session or its daemon.
 */
final class GoCommands {
  /** A first listing may download every dependency. */
  private static final Duration LIMIT = Duration.ofMinutes(10);

  /** Blocking work with the go command. */
  interface Work<T> {
    T run(GoCommand command) throws IOException;
  }

  private final Loop loop;
  private final Engines engines;
  private final SessionKey key;
  private final Supplier<Watcher.Facts> facts;
  private final Set<GoCommand> running = new HashSet<>();
  private boolean closed;

  GoCommands(Services services, SessionKey key, Supplier<Watcher.Facts> facts) {
    this.loop = services.loop();
    this.engines = services.engines();
    this.key = key;
    this.facts = facts;
  }

  /** Runs work on another thread. Once it is cancelled it fails as after a restart. */
  <T> CompletableFuture<T> run(Cancellation cancellation, Work<T> work) {
    if (engines.isClosed()) {
      return failedFuture(new Failure(Engines.STOPPING));
    }
    if (closed) {
      return failedFuture(stopped());
    }
    GoCommand command = new GoCommand(key, facts.get().backdated());
    running.add(command);
    cancellation.onCancel(() -> cancel(command, stopped()));
    String late =
        "the go command did not finish in %s within %d minutes"
            .formatted(key.workspace().root(), LIMIT.toMinutes());
    Future<?> limit = loop.after(LIMIT, () -> cancel(command, new Failure(late)));
    return loop.offload(
            () -> {
              try {
                return work.run(command);
              } catch (IOException e) {
                throw new Failure("cannot run the go command: " + e.getMessage());
              }
            })
        .whenComplete(
            (result, error) -> {
              limit.cancel(false);
              running.remove(command);
            });
  }

  Stream<ProcessHandle> processes() {
    return running.stream().flatMap(GoCommand::process);
  }

  /** Ends the commands that are running. The calls that wait for them are repeated. */
  CompletableFuture<Void> cancelAll() {
    return CompletableFuture.allOf(
        List.copyOf(running).stream()
            .map(command -> cancel(command, stopped()))
            .toArray(CompletableFuture<?>[]::new));
  }

  /** As {@link #cancelAll}, and no further command starts. */
  CompletableFuture<Void> close() {
    closed = true;
    return cancelAll();
  }

  private CompletableFuture<?> cancel(GoCommand command, Failure reason) {
    return running.contains(command)
        ? loop.offload(Executors.callable(() -> command.cancel(reason)))
        : completedFuture(null);
  }

  private static Failure stopped() {
    return new EngineLost("the go command was stopped", true);
  }
}
