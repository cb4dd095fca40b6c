package dev.goplex.symbols;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.goplex.syntax.GoFile;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Remembers which names a text declares, so that a search need not parse every file that mentions
 * one.
 */
public final class DeclaredNames {
  private static final int MAX_NAMES = 500_000;

  private final Cache<Long, int[]> byContent =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_NAMES)
          .<Long, int[]>weigher((content, names) -> 30 + names.length)
          .build();

  /** Whether a file may declare this name at its top, or a method of the type of this name. */
  boolean mayDeclare(long content, String name, Supplier<GoFile> parsed) {
    int[] names =
        byContent.get(
            content,
            unknown ->
                parsed.get().declarations().stream()
                    .flatMapToInt(
                        declaration ->
                            IntStream.of(
                                declaration.name().text().hashCode(),
                                declaration.owner().hashCode()))
                    .sorted()
                    .distinct()
                    .toArray());
    return Arrays.binarySearch(requireNonNull(names), name.hashCode()) >= 0;
  }
}
