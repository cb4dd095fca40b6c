package dev.goplex.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Suggests the name that was probably meant. */
final class NameSuggester {
  private static final int LONGEST_NAME = 100;

  private NameSuggester() {}

  /** {@code ; did you mean "x"?}, or nothing if no name is near. */
  static String suggest(String given, Collection<String> names) {
    String plain =
        given.substring(0, Math.min(given.length(), LONGEST_NAME)).toLowerCase(Locale.ROOT);
    ToIntFunction<String> distance = name -> distance(plain, name.toLowerCase(Locale.ROOT));
    return names.stream()
        .min(Comparator.comparingInt(distance).thenComparing(Comparator.naturalOrder()))
        .filter(name -> distance.applyAsInt(name) <= Math.max(2, plain.length() / 3))
        .map(name -> "; did you mean \"" + name + "\"?")
        .orElse("");
  }

  private static int distance(String first, String second) {
    int[] row = IntStream.rangeClosed(0, second.length()).toArray();
    for (int i = 1; i <= first.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (first.charAt(i - 1) == second.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[second.length()];
  }
}
