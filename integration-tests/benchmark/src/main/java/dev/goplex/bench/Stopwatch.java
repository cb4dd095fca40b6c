package dev.goplex.bench;

import dev.goplex.harness.Unchecked;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Wall-clock times, in milliseconds. */
final class Stopwatch {
  private Stopwatch() {}

  static double time(Runnable step) {
    long start = System.nanoTime();
    step.run();
    return (System.nanoTime() - start) / 1e6;
  }

  /** Stands for a model that thinks, or spaces readings. */
  static void pause(long milliseconds) {
    Unchecked.run(() -> Thread.sleep(milliseconds));
  }

  /** The median time of a step, taken once for each input. */
  static <T> double median(List<T> inputs, Consumer<T> step) {
    return new Samples(inputs.stream().map(input -> time(() -> step.accept(input))).toList())
        .median();
  }

  /** The time until the last of so many simultaneous runs of a step has ended. */
  static double together(int count, Runnable step) {
    return time(
        () ->
            CompletableFuture.allOf(
                    Stream.generate(
                            () ->
                                CompletableFuture.runAsync(step, task -> new Thread(task).start()))
                        .limit(count)
                        .toArray(CompletableFuture<?>[]::new))
                .join());
  }
}
