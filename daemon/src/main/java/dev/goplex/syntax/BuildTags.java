package dev.goplex.syntax;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The tags that {@code -tags} must name for a file to be built. */
public final class BuildTags {
  private static final Pattern FLAG = Pattern.compile("--?tags=(\\S*)");
  private static final Pattern TERM = Pattern.compile("!\\s*\\([^)]*\\)|!?[\\w.]+");

  /** The go command sets these itself, and gopls finds the platform of a file that is open. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "ignore|cgo|gc|gccgo|unix|go1.*|goexperiment.*|aix|android|darwin|dragonfly|freebsd|hurd"
              + "|illumos|ios|js|linux|nacl|netbsd|openbsd|plan9|solaris|wasip1|windows|zos"
              + "|(386|amd64|arm|arm64|loong64|mips(64)?(le)?|ppc64(le)?|riscv64|s390x|wasm)(\\..*)?");

  private BuildTags() {}

  /** The value of {@code -tags} in GOFLAGS; else empty. */
  public static String in(String goFlags) {
    return FLAG.matcher(goFlags)
        .results()
        .map(flag -> flag.group(1))
        .reduce("", (first, last) -> last);
  }

  /** GOFLAGS with the tags that a {@code //go:build} line asks for; empty if it lacks none. */
  public static Optional<String> widen(String goFlags, String constraint) {
    Set<String> tags = new TreeSet<>(List.of(in(goFlags).split(",", -1)));
    tags.remove("");
    List<String> wanted =
        TERM.matcher(constraint.replace("//go:build", ""))
            .results()
            .map(MatchResult::group)
            .filter(term -> !term.startsWith("!") && !RESERVED.matcher(term).matches())
            .toList();
    return tags.addAll(wanted)
        ? Optional.of(
            (FLAG.matcher(goFlags).replaceAll("") + " -tags=" + String.join(",", tags)).strip())
        : Optional.empty();
  }
}
