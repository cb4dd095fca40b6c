package dev.goplex.symbols;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Token;
import dev.goplex.syntax.Tokens;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A symbol named by a place, as compilers and grep print one: {@code path:line} or {@code
 * path:line:column}, with or without the text that follows.
 *
 * @param column in bytes from 1; 0 if none is given
 */
record PlaceName(String path, int line, int column) {
  private static final Pattern FORM =
      Pattern.compile("(?s)\\s*(.+?\\.go):(\\d{1,9})(?::(\\d{1,9}))?(?::.*|\\s*)");
  private static final Set<String> KEYWORDS =
      Set.of(
          "break case chan const continue default defer else fallthrough for func go goto if import interface map package range return select struct switch type var _"
              .split(" ", -1));

  static Optional<PlaceName> parse(String text) {
    return Optional.of(FORM.matcher(text))
        .filter(Matcher::matches)
        .map(
            found ->
                new PlaceName(
                    found.group(1),
                    Integer.parseInt(found.group(2)),
                    found.group(3) == null ? 0 : Integer.parseInt(found.group(3))));
  }

  /**
   * The file that the path names. The path may also be an import path and a file name, which is how
   * {@code go_outline} names a dependency's file.
   */
  Path file(Codebase codebase) {
    Path named = codebase.modules.routeOf(path).paths().get(0);
    int slash = path.lastIndexOf('/');
    if (named.toFile().isFile()
        || slash <= 0
        || !PackageFinder.isImportPath(path.substring(0, slash))) {
      return named;
    }
    try {
      return PackageFinder.find(codebase, path.substring(0, slash))
          .known()
          .folder()
          .resolve(path.substring(slash + 1));
    } catch (PackageFinder.NoSuchPackage absent) {
      return named;
    }
  }

  /** What is declared or used at the place. */
  Symbol resolve(Program program, Source source) {
    List<Place> names = namesOnLine(program, source);
    if (column > 0) {
      Place name =
          names.stream()
              .filter(one -> one.column() + one.word().getBytes(UTF_8).length > column)
              .findFirst()
              .orElse(names.get(names.size() - 1));
      return resolveName(program, name)
          .orElseThrow(
              () -> new Failure(name.word() + " at " + program.where(name) + " is not declared"));
    }
    Optional<Symbol> declared =
        names.stream().flatMap(name -> name.declared().stream()).findFirst();
    if (declared.isPresent()) {
      return declared.get();
    }
    Map<Place, Place> uses = new LinkedHashMap<>();
    names.forEach(
        name ->
            resolveName(program, name)
                .filter(symbol -> !symbol.source().file().packageName().equals("builtin"))
                .ifPresent(symbol -> uses.putIfAbsent(symbol.place(), name)));
    if (uses.size() == 1) {
      return symbolAt(uses.keySet().iterator().next());
    }
    String where = program.name(source.path()) + ":" + line;
    throw new Failure(
        uses.isEmpty()
            ? where + " names no declared symbol"
            : where
                + " has several names; use one of these places:\n"
                + uses.values().stream()
                    .map(name -> where + ":" + name.column() + "  " + name.word())
                    .collect(joining("\n")));
  }

  /** The identifiers on the line, except for package qualifiers. */
  private List<Place> namesOnLine(Program program, Source source) {
    GoFile file = source.file();
    int lines = file.lineOf(file.text.length() - 1);
    if (line < 1 || line > lines) {
      throw new Failure(
          program.name(source.path()) + " has lines 1 to " + lines + ", and no line " + line);
    }
    ImportList imports = new ImportList(file, program.packages()::nameOf);
    int start = file.lines.offset(Json.object("line", line - 1, "character", 0));
    int end = file.lines.offset(Json.object("line", line - 1, "character", Integer.MAX_VALUE));
    List<Place> names = new ArrayList<>();
    for (int i = file.tokens.indexAt(start); file.tokens.get(i).start() < end; i++) {
      Token token = file.tokens.get(i);
      boolean qualifier =
          file.tokens.get(i + 1).is(".")
              && !file.tokens.get(i - 1).is(".")
              && imports.pathOf(token.text()).isPresent();
      if (token.isWord()
          && !KEYWORDS.contains(token.text())
          && !qualifier
          && file.around(token.start()).isPresent()) {
        names.add(new Place(source, token.start()));
      }
    }
    if (names.isEmpty()) {
      throw new Failure(program.name(source.path()) + ":" + line + " has no symbol");
    }
    return names;
  }

  private static Optional<Symbol> resolveName(Program program, Place name) {
    return name.declared()
        .or(
            () ->
                new PlaceInBuild(program, name)
                    .definitions().stream().findFirst().map(PlaceName::symbolAt));
  }

  /**
   * The symbol that is declared at a place. {@link GoFile} does not parse local declarations, so
   * for a local name one is made from the statement around it.
   */
  private static Symbol symbolAt(Place place) {
    return place
        .declared()
        .orElseGet(
            () -> {
              Tokens tokens = place.source().file().tokens;
              int name = tokens.indexAt(place.offset());
              int lineStart = place.source().text().lastIndexOf('\n', place.offset()) + 1;
              boolean type = tokens.get(name - 1).is("type");
              int end = name + 1;
              int lineEnd = lineStart + place.lineText().length();
              while (type
                  ? !tokens.get(end).is(";") && !tokens.get(end).is("")
                  : tokens.get(end).end() <= lineEnd && tokens.get(end).start() < lineEnd) {
                end = type ? Math.max(end, tokens.partner(end)) + 1 : end + 1;
              }
              Span whole = new Span(tokens, Math.min(name, tokens.indexAt(lineStart)), end);
              Span none = whole.take(0);
              return new Symbol(
                  place.source(),
                  new Declaration(
                      type ? Declaration.Kind.TYPE : Declaration.Kind.VARIABLE,
                      "",
                      tokens.get(name),
                      whole,
                      whole,
                      type ? new Span(tokens, name + 1, end) : none,
                      none));
            });
  }
}
