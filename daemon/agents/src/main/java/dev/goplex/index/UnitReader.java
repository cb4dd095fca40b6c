package dev.goplex.index;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.goplex.state.Fingerprint;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.TestNames;
import dev.goplex.syntax.Token;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the {@link Unit}s of one file. */
final class UnitReader {
  private static final Set<String> HARMLESS_CALLS =
      Set.of("append cap copy delete func if len make new panic return".split(" ", -1));
  private static final Set<String> VETTED_TOKENS = Set.of("nil", "|", "&");

  private final GoFile file;
  private final Map<String, String> importsByName = new HashMap<>();
  private final Map<Span, Long> hashes = new HashMap<>();
  private final Map<Span, Names> uses = new HashMap<>();
  private final Map<Span, Boolean> countsOnOrder = new HashMap<>();

  UnitReader(GoFile file) {
    this.file = file;
    file.imports()
        .forEach(
            one ->
                importsByName.put(
                    one.alias().isEmpty() ? ImportList.guessName(one.path()) : one.alias(),
                    one.path()));
  }

  Unit read(Declaration declaration) {
    Span whole = dependsOnItsGroup(declaration) ? declaration.statement() : declaration.whole();
    Span head =
        hasValueApart(declaration)
            ? new Span(file.tokens, whole.from(), declaration.type().to())
            : whole;
    String name = declaration.name().text();
    long wholeHash = hash(whole);
    List<Declaration> fields = Members.of("", declaration.type());
    Set<Token> memberNames =
        fields.stream()
            .filter(member -> member.kind() != Declaration.Kind.EMBEDDED)
            .map(Declaration::name)
            .collect(toSet());
    Names typeUses =
        uses(
            declaration.isCallable() ? declaration.type().skip(declaration.type().after(0)) : head,
            memberNames);
    Names allUses = uses(whole, memberNames);
    if (TestNames.kind(declaration).equals("Example")) {
      // Its comments give the output that is expected, and its name says what it is about.
      wholeHash = Fingerprint.of(whole.source().replace("\r", ""));
      allUses = allUses.plus(List.of(name.substring("Example".length()).split("_", -1)));
    }
    Map<String, Long> members =
        fields.stream()
            .collect(
                toMap(
                    member -> member.name().text().intern(),
                    member -> hash(member.whole()),
                    Long::sum));
    return new Unit(
        declaration.kind(),
        declaration.owner().intern(),
        name.intern(),
        file.lineOf(declaration.name().start()),
        file.lineOf(declaration.whole().start()),
        file.lineOf(declaration.whole().end()),
        hash(head),
        wholeHash,
        Map.copyOf(members),
        typeUses,
        allUses,
        declaration.kind() == Declaration.Kind.TYPE
            ? Verbs.takenBy(fields)
            : Verbs.usedIn(declaration.whole()),
        traits(declaration, whole.skip(declaration.isCallable() ? head.length() : 0)));
  }

  /** The imports that {@link #read} cannot tie to the declarations that use them. */
  Stream<String> untiedImports(Names used) {
    return file.imports().stream()
        .filter(
            one ->
                one.alias().matches("[._]")
                    || (one.alias().isEmpty() && !used.hasBare(ImportList.guessName(one.path()))))
        .map(one -> one.alias() + one.path());
  }

  private static boolean hasValueApart(Declaration declaration) {
    return declaration.isCallable()
        || (declaration.kind() == Declaration.Kind.VARIABLE && !declaration.type().isEmpty());
  }

  /** A constant may repeat the expression above it, or count its place with {@code iota}. */
  private boolean dependsOnItsGroup(Declaration declaration) {
    return declaration.kind() == Declaration.Kind.CONSTANT
        && declaration.isGrouped()
        && countsOnOrder.computeIfAbsent(
            declaration.statement(),
            group ->
                uses(group, Set.of()).hasBare("iota")
                    || group.inside(1).split(";").stream()
                        .anyMatch(spec -> spec.find("=") == spec.length()));
  }

  private Names uses(Span span, Set<Token> members) {
    return uses.computeIfAbsent(span, first -> Names.in(span, members));
  }

  /** A qualifier counts with the path that it stands for. */
  private long hash(Span span) {
    return hashes.computeIfAbsent(
        span,
        first -> {
          long hash = 0;
          for (int i = 0; i < span.length(); i++) {
            Token token = span.at(i);
            if (!((token.is(",") || token.is(";")) && span.at(i + 1).closes())) {
              String text =
                  span.at(i + 1).is(".")
                      ? importsByName.getOrDefault(token.text(), token.text())
                      : token.text();
              for (int at = 0; at < text.length(); at++) {
                hash = text.charAt(at) == '\r' ? hash : (hash ^ text.charAt(at)) * 0x100000001b3L;
              }
              hash = Long.rotateLeft(hash, 17) + 1;
            }
          }
          return hash;
        });
  }

  private static Set<Unit.Trait> traits(Declaration declaration, Span code) {
    Set<Unit.Trait> traits = EnumSet.noneOf(Unit.Trait.class);
    boolean function = declaration.kind() == Declaration.Kind.FUNCTION;
    boolean variable = declaration.kind() == Declaration.Kind.VARIABLE;
    if ((function && declaration.name().text().matches("(Test|Benchmark|Fuzz|Example).*"))
        || (declaration.kind() != Declaration.Kind.TYPE
            && IntStream.range(0, code.length())
                .anyMatch(i -> isCall(code, i) || VETTED_TOKENS.contains(code.at(i).text())))) {
      traits.add(Unit.Trait.VETTED);
    }
    if (declaration.isCallable()
        && declaration.type().inside(0).split(",").stream()
            .anyMatch(
                parameter ->
                    parameter
                        .skip(parameter.find("..."))
                        .line()
                        .matches("\\.\\.\\. ?(any|interface ?\\{ ?})"))) {
      traits.add(Unit.Trait.VARIADIC);
    }
    if ((function && declaration.name().is("init"))
        || (variable && callsAtOnce(code.skip(code.find("="))))) {
      traits.add(Unit.Trait.RUNS_AT_START);
    }
    if (declaration.kind() == Declaration.Kind.TYPE && declaration.type().at(0).is("interface")) {
      traits.add(Unit.Trait.INTERFACE);
    }
    return Set.copyOf(traits);
  }

  /** A conversion and a type assertion count too. */
  private static boolean isCall(Span code, int index) {
    Token before = code.at(index - 1);
    return code.at(index).is("(")
        && (before.closes()
            || before.is(".")
            || (before.isWord()
                && (code.at(index - 2).is(".") || !HARMLESS_CALLS.contains(before.text()))));
  }

  /**
   * Whether evaluating an expression makes a call. Making a function's literal does not run its
   * body.
   */
  private static boolean callsAtOnce(Span value) {
    for (int i = 0; i < value.length(); i++) {
      if (value.at(i).is("func") && value.at(i + 1).is("(")) {
        int body = i;
        while (body < value.length()
            && !Set.of("{", ",", ";", "}", ")", "]").contains(value.at(body).text())) {
          body = value.after(body);
        }
        // After "]func()" the braces hold the elements of a slice or a map, and no body.
        i = value.at(body).is("{") && !value.at(i - 1).is("]") ? value.after(body) - 1 : body - 1;
      } else if (isCall(value, i) && !isConversionOfNil(value, i)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isConversionOfNil(Span value, int index) {
    return value.at(index + 1).is("nil")
        && value.at(index + 2).is(")")
        && value.at(index - 1).is(")")
        && value.tokens().get(value.tokens().partner(value.from() + index - 1) + 1).is("*");
  }
}
