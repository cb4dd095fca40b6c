package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.client.ClientContext;
import dev.goplex.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The calls that one session is working for. */
final class WaitingCalls {
  /** What gopls says while the go command lists packages. */
  static final String LISTING = "Loading packages...";

  private final Loop loop;
  private final List<Caller> callers = new ArrayList<>();
  private long lastEnded;

  WaitingCalls(Loop loop) {
    this.loop = loop;
    lastEnded = loop.now();
  }

  /** Counts a caller as waiting until its work is done. */
  <T> CompletableFuture<T> during(Caller caller, Supplier<CompletableFuture<T>> work) {
    loop.check();
    callers.add(caller);
    return completedFuture(caller)
        .thenCompose(added -> work.get())
        .whenComplete(
            (result, error) -> {
              callers.remove(caller);
              lastEnded = loop.now();
            });
  }

  void tell(String progress) {
    List.copyOf(callers).forEach(caller -> caller.progress().accept(progress));
  }

  /** The agents that still want their answers. */
  List<ClientContext> agents() {
    return callers.stream()
        .filter(caller -> !caller.cancellation().isCancelled())
        .flatMap(caller -> Stream.ofNullable(caller.client()))
        .toList();
  }

  Duration idleTime() {
    return callers.isEmpty() ? loop.since(lastEnded) : Duration.ZERO;
  }
}
