package dev.goplex.syntax;

import java.util.regex.Pattern;

/** Go's mark of a file that a program writes, and will write over: see {@code go help generate}. */
public final class Generated {
  private static final Pattern MARK =
      Pattern.compile("(?dm)^\uFEFF?// Code generated .* DO NOT EDIT\\.\r?$");

  private Generated() {}

  /** Whether a line {@code // Code generated ... DO NOT EDIT.} comes before the package clause. */
  public static boolean is(String source) {
    return source.contains("DO NOT EDIT.")
        && MARK.matcher(source).region(0, new Tokens(source).get(0).start()).find();
  }
}
