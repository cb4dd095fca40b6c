package dev.goplex.symbols;

import static java.util.stream.Collectors.joining;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.session.GoPackage;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.ImportList;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the one symbol that a name means. Scopes are searched from the nearest to the farthest, and
 * the first scope that has a match decides.
 */
public final class SymbolFinder {
  /** A name means nothing. */
  @Internal
  public static final class NoSuchSymbol extends Failure {
    NoSuchSymbol(String message) {
      super(message);
    }
  }

  private static final int MAX_CANDIDATES = 30;
  private static final int MAX_SUGGESTIONS = 8;

  private final Program program;
  private final Types types;
  private final @Nullable Source context;

  /** {@code context} is the file in which the name is used, if that is known. */
  public SymbolFinder(Program program, Types types, @Nullable Source context) {
    this.program = program;
    this.types = types;
    this.context = context;
  }

  /**
   * The symbol of a name.
   *
   * @throws Failure listing the candidates, if there are none or several
   */
  public Symbol find(String text) {
    Optional<PlaceName> place = PlaceName.parse(text);
    if (place.isPresent()) {
      Path file = place.get().file(program.codebase);
      Source source =
          program.source(
              program.contains(file)
                  ? file
                  : program.workspace().spelled(program.codebase.sources.real(file)));
      return place.get().resolve(program, source);
    }
    return lookUp(text).orElseThrow(() -> unknown(text, SymbolName.readings(text)));
  }

  /** The one loaded symbol that a name means as an expression in the context file; else empty. */
  public Optional<Symbol> inFileScope(String text) {
    if (context == null
        || !program.contains(context.path())
        || !text.matches("[\\p{L}\\p{N}_.]+")) {
      return Optional.empty();
    }
    List<Symbol> found =
        SymbolName.readings(text).stream().flatMap(this::fromContext).distinct().toList();
    return found.stream()
        .findFirst()
        .filter(only -> found.size() == 1 && program.contains(only.source().path()));
  }

  /** As {@link #find} for a name that is not a position, but empty if no symbol matches. */
  Optional<Symbol> lookUp(String text) {
    List<SymbolName> readings = SymbolName.readings(text);
    if (readings.isEmpty()) {
      throw new NoSuchSymbol(
          "\""
              + text
              + "\" is no symbol; write Func, Type.Method, pkg.Name, import/path.Name or path:line");
    }
    List<Function<SymbolName, Stream<Symbol>>> places =
        List.of(
            name ->
                context == null || !name.isLocal()
                    ? Stream.of()
                    : declared(program.mentioning(List.of(context.path()), name.name()), name),
            this::fromContext,
            name ->
                in(
                    loaded()
                        .filter(
                            known ->
                                name.isPathOf(known)
                                    || (known.own() && (name.isLocal() || name.fits(known)))),
                    name),
            this::inExternalTests,
            name ->
                in(
                    loaded()
                        .filter(known -> !name.isLocal() && name.fits(known) && isPublic(known)),
                    name),
            this::inExcludedFiles,
            this::asBareMethod,
            this::notLoaded);
    for (Function<SymbolName, Stream<Symbol>> place : places) {
      List<Symbol> found =
          readings.stream()
              .flatMap(place)
              .distinct()
              .sorted(Comparator.comparing(Symbol::place, program.order()))
              .toList();
      if (found.size() == 1) {
        Source source = found.get(0).source();
        if (program.isOwn(source) && program.packages().in(source.folder()).isEmpty()) {
          program.dependOn(source);
        }
        return Optional.of(found.get(0));
      }
      if (!found.isEmpty()) {
        throw new Failure(
            "\""
                + text
                + "\" is ambiguous; use one of these names, or pass its file:\n"
                + list(found));
      }
    }
    return Optional.empty();
  }

  private Stream<Symbol> fromContext(SymbolName name) {
    if (context == null) {
      return Stream.of();
    }
    program.dependOn(context);
    Optional<String> imported =
        new ImportList(context.file(), program.packages()::nameOf)
            .pathOf(name.isLocal() ? "." : name.qualifier());
    Stream<Symbol> inImport = imported.stream().flatMap(path -> in(byPath(path).stream(), name));
    boolean own =
        name.isLocal()
            || (imported.isEmpty() && name.qualifier().equals(context.file().packageName()));
    return own
        ? Stream.concat(declared(program.mentioningBeside(context, name.name()), name), inImport)
        : inImport;
  }

  private Stream<Symbol> inExternalTests(SymbolName name) {
    SymbolName inner =
        new SymbolName(name.qualifier().replaceFirst("_test$", ""), name.name(), name.member());
    return loaded()
        .filter(known -> known.own() && (inner.isLocal() || inner.fits(known)))
        .flatMap(known -> declared(program.mentioning(known.files(), name.name()), name));
  }

  private Stream<Symbol> inExcludedFiles(SymbolName name) {
    List<Path> files =
        program.codebase.sessions.builds.excludedFiles(program.key).stream()
            .map(file -> file.path)
            .toList();
    return declared(
        program.mentioning(files, name.name()).filter(symbol -> name.mayMean(symbol.source())),
        name);
  }

  private Stream<Symbol> asBareMethod(SymbolName name) {
    return loaded()
        .filter(
            known -> known.own() && name.member().isEmpty() && (name.isLocal() || name.fits(known)))
        .flatMap(known -> program.mentioning(known.files(), name.name()))
        .filter(symbol -> symbol.declaration().name().is(name.name()));
  }

  private Stream<Symbol> notLoaded(SymbolName name) {
    if (name.isLocal()) {
      return Character.isLowerCase(name.name().charAt(0))
          ? in(program.lookUp("builtin").stream(), name)
          : Stream.of();
    }
    if (Character.isUpperCase(name.qualifier().charAt(0))
        || Set.of("all", "std", "cmd", "tool", "work").contains(name.qualifier())) {
      return Stream.of();
    }
    List<Symbol> exact =
        in(byPath(name.qualifier().replaceFirst("^std/", "")).stream(), name).toList();
    return exact.isEmpty() && !name.qualifier().contains(".")
        ? in(
            program.lookUp("std").stream().filter(known -> name.fits(known) && isPublic(known)),
            name)
        : exact.stream();
  }

  private Collection<GoPackage> byPath(String path) {
    List<GoPackage> known = loaded().filter(one -> one.path().equals(path)).toList();
    return known.isEmpty() ? program.lookUp(path) : known;
  }

  private Stream<GoPackage> loaded() {
    return program.packages().all().stream();
  }

  private static boolean isPublic(GoPackage candidate) {
    return !("/" + candidate.path() + "/").contains("/internal/")
        && !candidate.path().startsWith("vendor/");
  }

  private Stream<Symbol> in(Stream<GoPackage> packages, SymbolName name) {
    return packages.flatMap(
        known ->
            declared(
                program
                    .mentioning(known.files(), name.name())
                    .filter(
                        symbol ->
                            !symbol.source().file().packageName().equals(known.name() + "_test")),
                name));
  }

  /**
   * The symbols among {@code mentions} that a name means. gopls is needed only for a member that is
   * not declared directly, such as a promoted one.
   */
  private Stream<Symbol> declared(Stream<Symbol> mentions, SymbolName name) {
    List<Symbol> all = mentions.toList();
    String fullName = name.member().isEmpty() ? name.name() : name.name() + "." + name.member();
    List<Symbol> direct =
        all.stream().filter(symbol -> symbol.declaration().fullName().equals(fullName)).toList();
    if (name.member().isEmpty() || !direct.isEmpty()) {
      return direct.stream();
    }
    return all.stream()
        .filter(symbol -> symbol.is(Declaration.Kind.TYPE) || symbol.is(Declaration.Kind.VARIABLE))
        .flatMap(type -> memberOf(type, name.member()));
  }

  private Stream<Symbol> memberOf(Symbol type, String member) {
    int dot = member.lastIndexOf('.');
    if (dot >= 0) {
      return memberOf(type, member.substring(0, dot))
          .flatMap(outer -> memberOf(outer, member.substring(dot + 1)));
    }
    List<Symbol> own =
        type.members().filter(found -> found.declaration().name().is(member)).toList();
    if (!own.isEmpty()) {
      return own.stream();
    }
    Types.Instance start = Types.Instance.of(type);
    List<Types.Instance> found =
        types
            .members(
                type.is(Declaration.Kind.TYPE) ? start : types.named(start.type()).orElse(start))
            .getOrDefault(member, List.of());
    // Two interfaces may both require a method, but two embedded structs make it ambiguous.
    boolean shared =
        found.stream().allMatch(one -> one.symbol().is(Declaration.Kind.INTERFACE_METHOD));
    return found.stream().map(Types.Instance::symbol).limit(shared ? 1 : MAX_CANDIDATES);
  }

  private String list(List<Symbol> symbols) {
    String rest =
        symbols.size() > MAX_CANDIDATES
            ? "\nand " + (symbols.size() - MAX_CANDIDATES) + " more"
            : "";
    return symbols.stream()
            .limit(MAX_CANDIDATES)
            .map(symbol -> fullName(symbol) + "  " + program.where(symbol.place()))
            .collect(joining("\n"))
        + rest;
  }

  private String fullName(Symbol symbol) {
    String suffix = symbol.source().file().packageName().endsWith("_test") ? "_test." : ".";
    return program
        .packageOf(symbol.source())
        .map(
            known ->
                (isShadowed(known) ? "std/" : "")
                    + known.path()
                    + suffix
                    + symbol.declaration().fullName())
        .orElse(symbol.label());
  }

  private boolean isShadowed(GoPackage known) {
    return known.isStandard()
        && loaded().anyMatch(other -> other.own() && other.name().equals(known.path()));
  }

  private Failure unknown(String text, List<SymbolName> readings) {
    SymbolName last = readings.get(Math.min(1, readings.size() - 1));
    String own = last.member().isEmpty() ? last.name() : last.member();
    String owner = last.member().isEmpty() ? "" : last.name() + ".";
    String half = own.substring(0, (own.length() + 1) / 2);
    List<Symbol> similar =
        Stream.of(
                owner + own,
                owner.isEmpty() ? own : owner + half,
                own,
                half.length() < 3 ? own : half)
            .distinct()
            .map(this::search)
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(List.of());
    return new NoSuchSymbol(
        "no symbol \""
            + text
            + "\" was found"
            + (similar.isEmpty() ? "" : "; the nearest are:\n" + list(similar)));
  }

  private List<Symbol> search(String query) {
    List<Symbol> matches =
        SymbolSearch.in(program, query).stream()
            .limit(MAX_SUGGESTIONS)
            .flatMap(found -> found.symbolIn(program).stream())
            .toList();
    List<Symbol> own = matches.stream().filter(symbol -> program.isOwn(symbol.source())).toList();
    return own.isEmpty() ? matches : own;
  }
}
