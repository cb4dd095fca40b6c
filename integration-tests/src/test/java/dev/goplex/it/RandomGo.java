package dev.goplex.it;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Seeded Go source for three packages, where {@code c} imports {@code b} and both import {@code a}.
 * Each declaration is one line, and names are few, so edits keep breaking and mending other files.
 */
final class RandomGo {
  /** Among them a test, and a name that needs escaping in a URI. */
  static final List<String> FILES =
      List.of("a/a.go", "a/more.go", "b/b.go", "b/b_test.go", "c/c.go", "c/naïve +1.go");

  /** Replaces the UTF-16 units from {@code start} up to {@code end}. */
  record Splice(int start, int end, String text) {
    String applyTo(String old) {
      return old.substring(0, start) + text + old.substring(end);
    }
  }

  private static final List<String> TYPES = List.of("int", "string");
  private static final List<String> NOISE = List.of("", "/* 😀 */ ", "/* é𝒳𝒴 */ ", "  ");
  private static final Pattern LINE = Pattern.compile("[^\\r\\n]*\\r?\\n");
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\d]*");
  private static final Pattern TYPE = Pattern.compile("\\b(int|string)\\b");
  private static final Pattern NAME = Pattern.compile("\\bF\\d");
  private static final Pattern IMPORT = Pattern.compile("import \"[^\"]*\"");
  private static final int HEADER_LINES = 3;

  private final Random random;

  RandomGo(Random random) {
    this.random = random;
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** A whole file; one in three has CRLF. */
  String file(String file) {
    String pkg = packageOf(file);
    List<String> lines = new ArrayList<>(List.of("package " + pkg, "", imports(pkg)));
    lines.add(function(2 * (FILES.indexOf(file) % 2)));
    lines.add(function(2 * (FILES.indexOf(file) % 2) + 1));
    lines.add(use(pkg));
    lines.add(declaration(pkg));
    String end = random.nextInt(3) == 0 ? "\r\n" : "\n";
    return String.join(end, lines) + end;
  }

  /** An edit that splits neither a surrogate pair nor a CRLF. */
  Splice edit(String file, String text) {
    String pkg = packageOf(file);
    String end = text.contains("\r\n") ? "\r\n" : "\n";
    List<MatchResult> body = LINE.matcher(text).results().skip(HEADER_LINES).toList();
    Splice append = new Splice(text.length(), text.length(), declaration(pkg) + end);
    if (body.isEmpty()) {
      return append;
    }
    MatchResult line = pick(body);
    return switch (random.nextInt(10)) {
      case 0, 1 -> replace(TYPE, text, pick(TYPES)).orElse(append);
      case 2 -> replace(NAME, text, "F" + random.nextInt(5)).orElse(append);
      case 3 -> new Splice(line.start(), line.end(), "");
      case 4 -> new Splice(line.start(), line.end(), declaration(pkg) + end);
      case 5 -> new Splice(line.start(), line.start(), pick(NOISE) + pick(List.of("", end)));
      case 6 -> new Splice(line.start(), line.start(), declaration(pkg) + end);
      case 7 -> replace(IMPORT, text, imports(pkg)).orElse(append);
      case 8 -> new Splice(line.start(), text.length(), use(pkg) + end);
      default -> new Splice(text.length(), text.length(), pick(List.of("var _ = (", "")) + end);
    };
  }

  /** An offset inside a word, most often the name of a function. */
  int somewhere(String text) {
    List<MatchResult> words =
        (random.nextInt(3) == 0 ? WORD : NAME).matcher(text).results().toList();
    return words.isEmpty() ? 0 : text.offsetByCodePoints(pick(words).start(), 1);
  }

  private Optional<Splice> replace(Pattern what, String text, String with) {
    List<MatchResult> found = what.matcher(text).results().toList();
    return found.isEmpty()
        ? Optional.empty()
        : Optional.of(pick(found)).map(match -> new Splice(match.start(), match.end(), with));
  }

  private String imports(String pkg) {
    return pkg.equals("a") ? "// No imports." : "import \"ex.test/m/" + imported(pkg) + "\"";
  }

  private String imported(String pkg) {
    return pkg.equals("c") && random.nextInt(5) > 0 ? "b" : "a";
  }

  private String function(int number) {
    return pick(NOISE) + "func F" + number + "() (𝒳 int) { return 𝒳 }";
  }

  private String use(String pkg) {
    String qualifier = pkg.equals("a") ? "" : imported(pkg) + ".";
    return pick(NOISE) + "var _ = " + qualifier + "F" + random.nextInt(4) + "() + 1";
  }

  /** Some draw an analyzer's warning or hint. */
  private String declaration(String pkg) {
    return switch (random.nextInt(12)) {
      case 0, 1 -> use(pkg);
      case 2 -> function(4);
      case 3, 4 -> pick(NOISE) + "func _(x int) int { x = x; return x }";
      case 5 -> "func _(x int) bool { _ = \"😀\"; return x == 1 || x == 1 }";
      case 6 -> "func unused" + random.nextInt(100) + "() {}";
      case 7 -> "func _() { for i := 0; i < 3; i++ { F" + random.nextInt(4) + "() } }";
      case 8 -> "type T" + random.nextInt(100) + " struct{ V interface{} }";
      default -> "// A remark 😀 on F" + random.nextInt(4) + ".";
    };
  }

  private static String packageOf(String file) {
    return file.substring(0, file.indexOf('/'));
  }
}
