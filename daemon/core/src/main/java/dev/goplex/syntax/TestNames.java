package dev.goplex.syntax;

import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells from a test's name which declaration it is about. */
public final class TestNames {
  private static final Pattern TEST =
      Pattern.compile("(Test|Benchmark|Fuzz|Example)(?!\\p{Ll})_?(.*)");

  private TestNames() {}

  /**
   * {@code Test}, {@code Benchmark}, {@code Fuzz} or {@code Example}; empty if it is none of these.
   */
  public static String kind(Declaration function) {
    Matcher name = TEST.matcher(function.name().text());
    return function.kind() == Declaration.Kind.FUNCTION
            && name.matches()
            && !function.name().is("TestMain")
        ? name.group(1)
        : "";
  }

  /**
   * The declarations of a package that a test is named after. The longest name wins, so that {@code
   * TestDeleteFunc} is no test of {@code Delete} where there is a {@code DeleteFunc}.
   */
  public static List<Declaration> subjects(Declaration test, Collection<Declaration> declarations) {
    Matcher name = TEST.matcher(test.name().text());
    if (kind(test).isEmpty() || !name.matches()) {
      return List.of();
    }
    String rest = name.group(2);
    int best =
        declarations.stream().mapToInt(declaration -> fit(rest, declaration)).max().orElse(0);
    return declarations.stream()
        .filter(declaration -> best > 0 && fit(rest, declaration) == best)
        .toList();
  }

  private static int fit(String rest, Declaration declaration) {
    String name = declaration.name().text();
    String owner = declaration.owner();
    if (owner.isEmpty()) {
      return fit(rest, name);
    }
    int joined =
        Math.max(
            fit(rest, owner + "_" + name),
            Math.max(fit(rest, owner + name), fit(rest, owner + capital(name))));
    // A method's bare name counts for less than a function's.
    return Math.max(joined, fit(rest, name) - 2);
  }

  /** Longer is better; among equals, the same case of the first letter is. */
  private static int fit(String rest, String name) {
    boolean starts =
        capital(rest).startsWith(capital(name))
            && (rest.length() == name.length()
                || !Character.isLowerCase(rest.charAt(name.length())));
    return starts ? 4 * name.length() + (rest.startsWith(name) ? 1 : 0) : 0;
  }

  private static String capital(String name) {
    return name.isEmpty() ? name : Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }
}
