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
 * An error as a conversation remembers it: without its line, so that one that moves stays the same.
 *
 * @param file from the top of its work tree
 * @param preexisting whether it was there when the conversation began
 */
record KnownError(String file, String message, String code, boolean preexisting) {
  /** Ways in which two errors can be the same one, the surest first. */
  private static final List<Function<KnownError, List<String>>> LIKENESSES =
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

  /** For each of {@code now}, the index of the known error that it is; -1 for a new one. */
  static int[] match(List<KnownError> now, List<KnownError> known) {
    int[] partners = new int[now.size()];
    Arrays.fill(partners, -1);
    BitSet taken = new BitSet();
    for (Function<KnownError, List<String>> likeness : LIKENESSES) {
      Map<List<String>, Deque<Integer>> free = new HashMap<>();
      for (int i = taken.nextClearBit(0); i < known.size(); i = taken.nextClearBit(i + 1)) {
        free.computeIfAbsent(likeness.apply(known.get(i)), first -> new ArrayDeque<>()).add(i);
      }
      for (int i = 0; i < now.size(); i++) {
        Deque<Integer> candidates = partners[i] < 0 ? free.get(likeness.apply(now.get(i))) : null;
        if (candidates != null && !candidates.isEmpty()) {
          partners[i] = candidates.remove();
          taken.set(partners[i]);
        }
      }
    }
    return partners;
  }

  KnownError withAge(boolean wasThere) {
    return new KnownError(file, message, code, wasThere);
  }
}
