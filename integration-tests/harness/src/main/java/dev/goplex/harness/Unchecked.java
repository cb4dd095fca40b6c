package dev.goplex.harness;

import java.io.IOException;
import java.io.UncheckedIOException;

/** Keeps checked exceptions out of scenarios, where any of them just means failure. */
public final class Unchecked {
  public interface Step<T> {
    T run() throws IOException, InterruptedException;
  }

  public interface VoidStep {
    void run() throws IOException, InterruptedException;
  }

  private Unchecked() {}

  public static <T> T get(Step<T> step) {
    try {
      return step.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }

  public static void run(VoidStep step) {
    get(
        () -> {
          step.run();
          return true;
        });
  }
}
