package dev.goplex.symbols;

import static java.util.stream.Collectors.joining;

import dev.goplex.loop.Failure;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.Modules;
import dev.goplex.session.SessionKey;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the module in which to look up a name that came without a file. */
public final class SymbolModuleChooser {
  private static final int MAX_CANDIDATES = 30;

  private final Codebase codebase;
  private final Modules modules;
  private final String text;
  private final List<SymbolName> readings;

  private SymbolModuleChooser(Codebase codebase, String text) {
    this.codebase = codebase;
    this.modules = codebase.modules;
    this.text = text;
    readings = SymbolName.readings(text);
  }

  /**
   * The session in which to look up a name. It is that of the agent's own module if the name
   * resolves there. Otherwise it is that of the module whose text declares the name, first among
   * the modules below the agent's folder, then in the rest of the repository.
   *
   * @throws Failure if several modules declare the name
   */
  public static SessionKey of(Codebase codebase, String text) {
    Optional<PlaceName> place = PlaceName.parse(text);
    if (place.isPresent()) {
      return codebase.keyForFile(place.get().file(codebase));
    }
    return codebase.modules.isSingle()
        ? codebase.modules.routed()
        : new SymbolModuleChooser(codebase, text).choose();
  }

  /**
   * The declaration of a name, for a tool that opens no document. {@code file} is a file that uses
   * the name, or null.
   */
  public static PlaceInBuild siteOf(Codebase codebase, String text, @Nullable Path file) {
    Program program =
        codebase.program(
            file == null || PlaceName.parse(text).isPresent()
                ? of(codebase, text)
                : codebase.keyForFile(file));
    while (true) {
      try {
        Symbol symbol =
            new SymbolFinder(
                    program, new Types(program), file == null ? null : program.source(file))
                .find(text);
        program.dependOn(symbol.source());
        return new PlaceInBuild(program, symbol.place());
      } catch (Program.NeedsTags needed) {
        program = codebase.program(needed.key);
      } catch (Program.NeedsOwnLink needed) {
        program = codebase.programWith(program.key, List.of(needed.file));
      }
    }
  }

  private SessionKey choose() {
    if (!modules.isAgentAbove() && isKnownAtHome()) {
      return modules.routed();
    }
    return declaring(modules.inScope(), false)
        .or(() -> declaring(modules.all(), false))
        .or(() -> declaring(modules.inScope(), true))
        .or(() -> declaring(modules.all(), true))
        .or(this::importing)
        .map(modules::keyOf)
        .orElse(modules.routed());
  }

  private boolean isKnownAtHome() {
    Program home = codebase.program(modules.routed());
    try {
      return new SymbolFinder(home, new Types(home), null).lookUp(text).isPresent();
    } catch (Program.NeedsTags | Program.NeedsOwnLink foundOutsideTheBuild) {
      return true;
    }
  }

  private Optional<Workspace> declaring(List<Workspace> workspaces, boolean loosely) {
    Map<Workspace, List<Symbol>> found = new LinkedHashMap<>();
    for (Workspace workspace : workspaces) {
      List<Symbol> symbols =
          readings.stream()
              .flatMap(
                  name ->
                      codebase
                          .sources
                          .mentioning(modules.goFiles(workspace), name.name())
                          .filter(symbol -> means(name, symbol, loosely)))
              .toList();
      if (!symbols.isEmpty()) {
        found.put(workspace, symbols);
      }
    }
    if (found.size() > 1) {
      List<Symbol> all = found.values().stream().flatMap(List::stream).toList();
      throw new Failure(
          "\""
              + text
              + "\" is ambiguous; use one of these names, or pass its file:\n"
              + all.stream().limit(MAX_CANDIDATES).map(this::describe).collect(joining("\n"))
              + (all.size() > MAX_CANDIDATES
                  ? "\nand " + (all.size() - MAX_CANDIDATES) + " more"
                  : ""));
    }
    return found.keySet().stream().findFirst();
  }

  /**
   * Whether a name can mean a symbol. With {@code loosely}, a method may be named without its
   * receiver, and a type matches even if it does not declare the member, which it may get by
   * embedding.
   */
  private static boolean means(SymbolName name, Symbol symbol, boolean loosely) {
    String fullName = name.member().isEmpty() ? name.name() : name.name() + "." + name.member();
    boolean named =
        loosely
            ? symbol.declaration().name().is(name.name())
            : Stream.concat(Stream.of(symbol), symbol.members())
                .anyMatch(one -> one.declaration().fullName().equals(fullName));
    return named && name.mayMean(symbol.source());
  }

  /** For a name in a dependency, a module that imports its package. */
  private Optional<Workspace> importing() {
    return Stream.concat(modules.inScope().stream(), modules.all().stream())
        .distinct()
        .filter(workspace -> codebase.anyFile(workspace, this::importsQualifier))
        .findFirst();
  }

  private boolean importsQualifier(String source) {
    return readings.stream()
        .filter(name -> !name.isLocal())
        .anyMatch(
            name ->
                source.contains('"' + name.qualifier() + '"')
                    || source.contains('/' + name.qualifier() + '"'));
  }

  private String describe(Symbol symbol) {
    return ImportPaths.of(symbol.source().folder())
            .map(path -> path + "." + symbol.declaration().fullName())
            .orElse(symbol.label())
        + "  "
        + codebase.sources.where(symbol.place());
  }
}
