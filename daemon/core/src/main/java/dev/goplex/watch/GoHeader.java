package dev.goplex.watch;

import dev.goplex.builds.ConstrainedFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The parts of a Go file that decide which packages there are and what they depend on.
 *
 * @param constraints its build constraint lines, joined
 * @param embeds the patterns of its {@code //go:embed} lines
 */
public record GoHeader(
    String packageName, String constraints, List<String> imports, List<String> embeds) {
  static final GoHeader NONE = new GoHeader("", "", List.of(), List.of());

  private static final Pattern EMBED = Pattern.compile("(?m)^[ \\t]*//go:embed[ \\t](.*)$");
  private static final Pattern EMBED_WORD = Pattern.compile("\"([^\"]*)\"|`([^`]*)`|(\\S+)");

  /** The header of a file; an empty one if it cannot be read. Blocks. */
  public static GoHeader read(Path file) {
    FileStamp stamp = FileStamp.of(file);
    return stamp == null || stamp.kind() != FileStamp.Kind.FILE
        ? NONE
        : SourceFile.read(file, stamp).header();
  }

  /** Parses the header, and stops at the first token that does not belong in one. */
  static GoHeader parse(String source) {
    Tokens tokens = new Tokens(source);
    boolean hasClause = tokens.next().equals("package");
    String constraints = tokens.constraints.toString();
    String name = hasClause ? tokens.next() : "";
    List<String> imports = new ArrayList<>();
    while (hasClause && tokens.next().equals("import")) {
      String token = tokens.next();
      boolean group = token.equals("(");
      for (; !token.isEmpty() && !token.equals(")"); token = tokens.next()) {
        if (token.startsWith("\"")) {
          imports.add(token.substring(1).intern());
          if (!group) {
            break;
          }
        }
      }
    }
    List<String> embeds = imports.contains("embed") ? embeds(source) : List.of();
    return new GoHeader(name.intern(), constraints.intern(), List.copyOf(imports), embeds);
  }

  /** Whether two versions of a file belong to the same package, in the same builds. */
  boolean hasSamePackageAndBuilds(GoHeader other) {
    return packageName.equals(other.packageName)
        && constraints.equals(other.constraints)
        && imports.contains("C") == other.imports.contains("C");
  }

  /** What decides the builds of a file with this header. */
  public ConstrainedFile describe(Path file) {
    return new ConstrainedFile(file, packageName, constraints, imports.contains("C"));
  }

  private static List<String> embeds(String source) {
    return EMBED
        .matcher(source)
        .results()
        .flatMap(line -> EMBED_WORD.matcher(line.group(1)).results())
        .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
        .toList();
  }

  /**
   * Splits a header into words, brackets and strings. A string is returned as a double quote
   * followed by its content. The end of the text is returned as an empty token.
   */
  private static final class Tokens {
    final StringBuilder constraints = new StringBuilder();
    private final String source;
    private int at;

    Tokens(String source) {
      this.source = source;
    }

    String next() {
      skipBlanks();
      if (at == source.length()) {
        return "";
      }
      int start = at;
      char first = source.charAt(at++);
      if (first == '"' || first == '`') {
        String quote = String.valueOf(first);
        skipPast(quote);
        return "\"" + source.substring(start + 1, Math.max(start + 1, at - 1));
      }
      while (isWordPart(first) && at < source.length() && isWordPart(source.charAt(at))) {
        at++;
      }
      return source.substring(start, at);
    }

    private void skipBlanks() {
      while (at < source.length()) {
        int start = at;
        char c = source.charAt(at);
        if (source.startsWith("//", at)) {
          skipPast("\n");
          if (source.startsWith("//go:build", start) || source.startsWith("// +build", start)) {
            constraints.append(source, start, at);
          }
        } else if (source.startsWith("/*", at)) {
          at += 2;
          skipPast("*/");
        } else if (c <= ' ' || c == ';' || c == '\uFEFF') {
          at++;
        } else {
          return;
        }
      }
    }

    private void skipPast(String end) {
      int found = source.indexOf(end, at);
      at = found < 0 ? source.length() : found + end.length();
    }

    private static boolean isWordPart(char c) {
      return Character.isLetterOrDigit(c) || c == '_';
    }
  }
}
