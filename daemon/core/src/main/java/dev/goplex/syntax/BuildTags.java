package dev.goplex.syntax;

import java.util.regex.Pattern;

/** Reads build tags from the go command's flags. */
public final class BuildTags {
  private static final Pattern FLAG = Pattern.compile("--?tags=(\\S*)");

  private BuildTags() {}

  /** The value of {@code -tags} in GOFLAGS; else empty. */
  public static String in(String goFlags) {
    return FLAG.matcher(goFlags)
        .results()
        .map(flag -> flag.group(1))
        .reduce("", (first, last) -> last);
  }
}
