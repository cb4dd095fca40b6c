package dev.goplex.symbols;

import dev.goplex.modules.ImportPaths;
import dev.goplex.session.GoPackage;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * One way to read a symbol's name.
 *
 * @param qualifier a package's name or import path; else empty
 * @param member a field or method of {@code name}, or a path of fields to one; else empty
 */
record SymbolName(String qualifier, String name, String member) {
  private static final int MAX_READINGS = 10;
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");
  private static final Pattern PATH = Pattern.compile("|[\\p{L}\\p{N}_][\\p{L}\\p{N}_./~+-]*");

  /** Every reading of {@code a.B}, {@code (*T).M}, {@code path/pkg.T[K].M} and the like. */
  static List<SymbolName> readings(String text) {
    String plain = text.replaceAll("\\[.*]|[\\s()*&\"]", "");
    List<SymbolName> readings = new ArrayList<>();
    List<String> parts = List.of(plain.split("\\.", -1));
    for (int at = parts.size() - 1;
        at >= 0 && readings.size() < MAX_READINGS && WORD.matcher(parts.get(at)).matches();
        at--) {
      readings.add(
          new SymbolName(
              String.join(".", parts.subList(0, at)),
              parts.get(at),
              String.join(".", parts.subList(at + 1, parts.size()))));
    }
    return readings.stream()
        .filter(
            reading ->
                PATH.matcher(reading.qualifier).matches() && !reading.qualifier.contains(".."))
        .toList();
  }

  boolean isLocal() {
    return qualifier.isEmpty();
  }

  /** Whether the qualifier is a package's name, or the end of its path. */
  boolean fits(GoPackage candidate) {
    return candidate.name().equals(qualifier) || ("/" + candidate.path()).endsWith("/" + qualifier);
  }

  /**
   * Whether the qualifier is the package's whole import path. The prefix {@code std/}, as in {@code
   * std/log}, tells a standard package from a workspace package of the same name.
   */
  boolean isPathOf(GoPackage candidate) {
    return candidate.path().equals(qualifier)
        || (candidate.isStandard() && qualifier.equals("std/" + candidate.path()));
  }

  /** Whether the qualifier, if there is one, fits the package of a file that may not be loaded. */
  boolean mayMean(Source source) {
    return isLocal()
        || source.file().packageName().equals(qualifier)
        || ImportPaths.of(source.folder())
            .filter(path -> ("/" + path).endsWith("/" + qualifier))
            .isPresent();
  }
}
