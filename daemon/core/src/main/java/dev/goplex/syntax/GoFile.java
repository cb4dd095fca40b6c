package dev.goplex.syntax;

import static java.util.stream.Collectors.toMap;

import dev.goplex.text.Lines;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Go file's package, imports and top-level declarations. */
public final class GoFile {
  /** {@code alias} is empty if none is written. */
  public record Import(String alias, String path, Span spec, Span statement) {}

  private static final Pattern GO_BUILD = Pattern.compile("//go:build(\\s|$)");
  private static final Pattern PLUS_BUILD = Pattern.compile("//\\s*\\+build(\\s+|$)");
  private static final Pattern BLANK_LINE = Pattern.compile("\n[ \t\r]*\n");

  public final String text;
  public final Tokens tokens;
  public final Lines lines;

  private final List<Import> imports = new ArrayList<>();
  private final List<Declaration> declarations = new ArrayList<>();

  /**
   * For each declaration that was asked about, by the offset of its name: its members, by theirs.
   */
  private final Map<Integer, Map<Integer, Declaration>> membersByOffset = new HashMap<>();

  private Span clause;

  public GoFile(String text) {
    this.text = text;
    tokens = new Tokens(text);
    lines = new Lines(text);
    clause = tokens.all().take(0);
    for (Span statement : tokens.all().split(";")) {
      String keyword = statement.at(0).text();
      if (keyword.equals("package")) {
        clause = statement;
      } else if (keyword.equals("func")) {
        function(statement);
      } else if (statement.at(1).is("(")) {
        statement
            .inside(1)
            .split(";")
            .forEach(spec -> specification(keyword, spec, spec, statement));
      } else {
        specification(keyword, statement.skip(1), statement, statement);
      }
    }
  }

  /** Only the package clause and the imports of a text, and the comments around them. */
  public static GoFile ofHeader(String text) {
    return new GoFile(text.substring(0, Lexer.endOfHeader(text)));
  }

  public String packageName() {
    return clause.at(1).text();
  }

  public Span packageClause() {
    return clause;
  }

  public List<Import> imports() {
    return Collections.unmodifiableList(imports);
  }

  public List<Declaration> declarations() {
    return Collections.unmodifiableList(declarations);
  }

  /** The top-level declaration that an offset lies in. */
  public Optional<Declaration> around(int offset) {
    // Declarations are in the order of the text, and those of one specification share its span.
    int low = 0;
    int high = declarations.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (declarations.get(middle).whole().end() > offset) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return declarations.subList(low, declarations.size()).stream()
        .takeWhile(found -> found.whole().start() <= offset)
        .min(Comparator.comparing(found -> found.name().start() != offset));
  }

  /**
   * The declaration, or the member at any depth of a top-level type, whose name starts at an
   * offset.
   */
  public Optional<Declaration> namedAt(int offset) {
    return around(offset)
        .flatMap(top -> top.name().start() == offset ? Optional.of(top) : memberAt(top, offset));
  }

  private Optional<Declaration> memberAt(Declaration top, int offset) {
    return Optional.ofNullable(
        membersByOffset
            .computeIfAbsent(
                top.name().start(),
                first ->
                    Members.atAnyDepth(top)
                        .collect(
                            toMap(
                                member -> member.name().start(),
                                member -> member,
                                (one, other) -> one)))
            .get(offset));
  }

  /** The line of an offset, from 1. */
  public int lineOf(int offset) {
    return lines.lineOf(offset) + 1;
  }

  /**
   * The build constraint lines that the go command heeds: the {@code //go:build} line or, without
   * one, the {@code // +build} lines.
   */
  public String constraint() {
    StringBuilder old = new StringBuilder();
    int heeded = 0;
    boolean onlyLineComments = true;
    int previousEnd = text.startsWith("\uFEFF") ? 1 : 0;
    for (Token comment : tokens.comments) {
      if (comment.start() > tokens.get(0).start()) {
        break;
      }
      String gap = text.substring(previousEnd, comment.start());
      String line = text.substring(comment.start(), comment.end()).strip();
      boolean startsLine = previousEnd <= 1 || gap.contains("\n");
      if (startsLine && GO_BUILD.matcher(line).lookingAt()) {
        return line;
      }
      onlyLineComments &= line.startsWith("//");
      Matcher plus = PLUS_BUILD.matcher(line);
      if (onlyLineComments && plus.lookingAt()) {
        old.append("// +build ").append(line.substring(plus.end())).append('\n');
      }
      // The old lines count only if a blank line parts them from the package's documentation.
      if (onlyLineComments
          && BLANK_LINE.matcher(text).region(comment.end(), text.length()).lookingAt()) {
        heeded = old.length();
      }
      previousEnd = comment.end();
    }
    return old.substring(0, heeded).strip();
  }

  private void function(Span statement) {
    boolean method = statement.at(1).is("(");
    Span receiver = method ? statement.inside(1) : statement.take(0);
    Span rest = statement.skip(method ? statement.after(1) : 1);
    if (!rest.at(0).isWord()) {
      return;
    }
    Span signature = rest.skip(rest.at(1).is("[") ? rest.after(1) : 1);
    int body = 0;
    while (body < signature.length()
        && !(signature.at(body).is("{")
            && !Members.isComposite(signature.skip(Math.max(0, body - 1))))) {
      body = signature.after(body);
    }
    String owner = receiver.take(receiver.find("[")).last().text();
    declarations.add(
        new Declaration(
            method ? Declaration.Kind.METHOD : Declaration.Kind.FUNCTION,
            owner,
            rest.at(0),
            statement,
            statement,
            signature.take(body),
            receiver));
  }

  private void specification(String keyword, Span spec, Span whole, Span statement) {
    Span none = spec.take(0);
    String quoted = spec.last().text();
    if (keyword.equals("import")
        && spec.last().kind() == Token.Kind.QUOTED
        && quoted.length() > 2
        && quoted.endsWith(quoted.substring(0, 1))) {
      imports.add(
          new Import(
              spec.length() > 1 ? spec.at(0).text() : "",
              quoted.substring(1, quoted.length() - 1),
              spec,
              statement));
    } else if (keyword.equals("type") && spec.at(0).isWord()) {
      // Brackets after the name hold either type parameters or the length of an array.
      boolean generic =
          spec.at(1).is("[")
              && spec.at(2).isWord()
              && (spec.at(3).isWord()
                  || List.of("[", "~").contains(spec.at(3).text())
                  || spec.inside(1).find(",") < spec.inside(1).length());
      Span rest = spec.skip(generic ? spec.after(1) : 1);
      declarations.add(
          new Declaration(
              Declaration.Kind.TYPE,
              "",
              spec.at(0),
              whole,
              statement,
              rest.skip(rest.at(0).is("=") ? 1 : 0),
              none));
    } else if (keyword.equals("var") || keyword.equals("const")) {
      List<Token> names = Members.names(spec);
      Span type = spec.take(spec.find("=")).skip(Math.max(0, 2 * names.size() - 1));
      Declaration.Kind kind =
          keyword.equals("var") ? Declaration.Kind.VARIABLE : Declaration.Kind.CONSTANT;
      names.forEach(
          name -> declarations.add(new Declaration(kind, "", name, whole, statement, type, none)));
    }
  }
}
