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

/** A Go file's package, imports and top-level declarations. */
public final class GoFile {
  /** {@code alias} is empty if none is written. */
  public record Import(String alias, String path, Span spec, Span statement) {}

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

  /** The declaration, or the member of a top-level type, whose name starts at an offset. */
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
                    Members.of(top.name().text(), top.type()).stream()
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

  /** Its {@code //go:build} line; else empty. */
  public String constraint() {
    return text.substring(text.startsWith("\uFEFF") ? 1 : 0, clause.start())
        .lines()
        .filter(line -> line.startsWith("//go:build "))
        .findFirst()
        .orElse("");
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
        && quoted.length() > 2) {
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
