package dev.goplex.checks;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * An error as a conversation remembers it. It has no line number, so an error that moves is still
 * the same error.
 *
 * @param file the path relative to the top of the work tree
 * @param preexisting whether the error was there when the conversation began
 */
record KnownError(String file, String message, String code, boolean preexisting) {
  /** The keys by which a current error is matched to a known one, the most reliable first. */
  private static final List<Function<KnownError, List<String>>> MATCH_KEYS =
      List.of(
          error -> List.of(error.file, error.message, error.code),
          error -> List.of(error.message, error.code),
          error -> List.of(error.file, error.message));

  static KnownError of(Finding finding, Path top, boolean preexisting) {
    Path file = finding.file().startsWith(top) ? top.relativize(finding.file()) : finding.file();
    String message =
        finding
            .message()
            .replace(top.toString(), "")
            .replaceAll("(\\.go|\\.mod|\\.work):\\d+(:\\d+)?", "$1");
    return new KnownError(file.toString(), message, finding.code(), preexisting);
  }

  /**
   * For each error in {@code now}, the index of the matching error in {@code known}; -1 for a new
   * error.
   */
  static int[] match(List<KnownError> now, List<KnownError> known) {
    int[] matches = new int[now.size()];
    Arrays.fill(matches, -1);
    BitSet taken = new BitSet();
    for (Function<KnownError, List<String>> matchKey : MATCH_KEYS) {
      Map<List<String>, Deque<Integer>> free = new HashMap<>();
      for (int i = taken.nextClearBit(0); i < known.size(); i = taken.nextClearBit(i + 1)) {
        free.computeIfAbsent(matchKey.apply(known.get(i)), first -> new ArrayDeque<>()).add(i);
      }
      for (int i = 0; i < now.size(); i++) {
        Deque<Integer> candidates = matches[i] < 0 ? free.get(matchKey.apply(now.get(i))) : null;
        if (candidates != null && !candidates.isEmpty()) {
          matches[i] = candidates.remove();
          taken.set(matches[i]);
        }
      }
    }
    return matches;
  }

  KnownError withPreexisting(boolean wasThere) {
    return new KnownError(file, message, code, wasThere);
  }
}
