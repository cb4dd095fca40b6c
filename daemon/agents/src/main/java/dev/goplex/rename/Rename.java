package dev.goplex.rename;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.edits.Edit;
import dev.goplex.engine.GoplsPhrase;
import dev.goplex.loop.Failure;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.DiagnosticsText;
import dev.goplex.session.GoPackage;
import dev.goplex.symbols.AffectedBuilds;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.RelevanceFilter;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Declaration;
import dev.goplex.text.TextEdits;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One rename. It begins with one declaration, and adds each further declaration that must have the
 * same name: its twins, which declare the same name for other builds, and the methods that an
 * interface ties to it.
 */
public final class Rename {
  /** The most declarations that one rename may change. */
  private static final int MAX_DECLARATIONS = 500;

  /** The changes of a rename. */
  public record Result(List<Edit.Change> changes) {}

  private record Task(Program program, Place declaration) {}

  private final Codebase codebase;
  private final PlaceInBuild origin;
  private final String oldName;
  private final String newName;
  private final Occurrences occurrences;
  private final Deque<PlaceInBuild> pending = new ArrayDeque<>();
  private final Map<Place, PlaceInBuild> declarations = new LinkedHashMap<>();
  private final Set<Task> done = new HashSet<>();

  /** Each affected build, with the occurrences that need no further check in that build. */
  private final Map<Program, Set<Place>> builds = new LinkedHashMap<>();

  /**
   * Whether some occurrences did not come from gopls's rename, so that gopls has not checked them
   * for conflicts.
   */
  private boolean hasUncheckedOccurrences;

  /** Whether code that never names a renamed method is looked at too. See {@link UniqueName}. */
  private boolean coversEveryBuild;

  private Rename(PlaceInBuild origin, String newName) {
    this.codebase = origin.program().codebase;
    this.origin = origin;
    this.oldName = origin.place().word();
    this.newName = newName;
    occurrences = new Occurrences(codebase.sources, oldName, newName);
  }

  /**
   * The changes that rename what is declared at a site.
   *
   * @throws Failure naming the conflict, if some build would no longer compile
   */
  public static Result of(PlaceInBuild declaration, String newName) {
    PlaceInBuild origin =
        declaration
                .place()
                .declared()
                .filter(symbol -> symbol.is(Declaration.Kind.EMBEDDED))
                .isEmpty()
            ? declaration
            // An embedded field has the name of its type.
            : new PlaceInBuild(
                declaration.program(),
                declaration.ask("textDocument/definition").stream()
                    .findFirst()
                    .orElse(declaration.place()));
    return new Result(new Rename(origin, newName).run());
  }

  private List<Edit.Change> run() {
    checkIsEditable(origin.place());
    List<Place> first;
    try {
      first = renameIn(origin);
    } catch (RpcError refusal) {
      throw new Failure(String.valueOf(refusal.getMessage()));
    }
    done.add(new Task(origin.program(), origin.place()));
    addDeclaration(origin);
    addAll(origin.program(), first);
    followAll();
    boolean methods = declarations.keySet().stream().anyMatch(Rename::declaresMethod);
    if (!methods || !new UniqueName(origin, occurrences, newName).holds()) {
      if (methods) {
        coversEveryBuild = true;
        pending.addAll(declarations.values());
      }
      do {
        followAll();
      } while (addImplementationsThatErrorsName());
    }
    return new RenameChanges(codebase).of(occurrences, functionsAndVariables(), newName);
  }

  private void followAll() {
    do {
      followDeclarations();
    } while (addDeclarationsOfOtherBuilds());
  }

  private void followDeclarations() {
    while (!pending.isEmpty()) {
      PlaceInBuild declaration = pending.remove();
      for (Program program :
          AffectedBuilds.programsToEdit(declaration, relevanceFilterFor(declaration.place()))) {
        builds.computeIfAbsent(program, first -> new HashSet<>());
        declaration
            .in(program)
            .filter(site -> done.add(new Task(program, site.place())))
            .ifPresent(this::addOccurrencesIn);
      }
    }
  }

  private RelevanceFilter relevanceFilterFor(Place declaration) {
    boolean visible = RelevanceFilter.isVisibleOutside(declaration);
    RelevanceFilter.Range range =
        coversEveryBuild && declaresMethod(declaration)
            ? (visible ? RelevanceFilter.Range.BUILDS : RelevanceFilter.Range.WHOLE_PACKAGE)
            : !visible
                ? RelevanceFilter.Range.PACKAGE
                : isFunctionOrValue(declaration)
                    ? RelevanceFilter.Range.IMPORTERS
                    : RelevanceFilter.Range.MENTIONS;
    // The new name counts too, because a file that has only the new name can hold a conflict.
    return new RelevanceFilter(Set.of(oldName, newName), range, isFunctionOrValue(declaration));
  }

  private void addOccurrencesIn(PlaceInBuild site) {
    List<Place> places;
    try {
      places = renameIn(site);
    } catch (RpcError refusal) {
      String reason = String.valueOf(refusal.getMessage());
      if (GoplsPhrase.RENAME_OF_DUPLICATE.isIn(reason)) {
        // The build declares the name twice, so it did not compile before either.
        hasUncheckedOccurrences = true;
        addAll(site.program(), List.of(site.place()));
        return;
      }
      // gopls refuses to rename a method without the interface that it implements, or to rename in
      // a package with errors. In those two cases the references are used instead.
      if (!GoplsPhrase.RENAME_IN_BROKEN_PACKAGE.isIn(reason)
          && !(GoplsPhrase.RENAME_BREAKS_INTERFACE.isIn(reason) && concernsAnInterface())) {
        throw new Failure("in " + codebase.describe(site.program().key) + ": " + reason);
      }
      hasUncheckedOccurrences = true;
      places = exactReferences(site);
    }
    addAll(site.program(), places);
  }

  private List<Place> renameIn(PlaceInBuild site) {
    Program program = site.program();
    JsonNode edit = site.ask("textDocument/rename", at -> at.parameters().put("newName", newName));
    List<Place> places = new ArrayList<>();
    TextEdits.byFile(edit)
        .forEach(
            (file, edits) -> {
              // Only newer releases of gopls edit assembly, which Directives does for all.
              if (!file.toString().endsWith(".s")) {
                edits.forEach(
                    one -> places.add(program.place(program.source(file), one.at("/range/start"))));
              }
            });
    return places.stream().distinct().toList();
  }

  /**
   * The references to exactly this declaration. gopls's references to a method include those to the
   * interface methods that it matches, so these are filtered out.
   */
  private List<Place> exactReferences(PlaceInBuild site) {
    boolean method = declaresMethod(site.place());
    Set<Place> known = builds.getOrDefault(site.program(), Set.of());
    return site.program().places(site.references(true)).stream()
        .filter(
            place ->
                !method
                    || place.equals(site.place())
                    || (!known.contains(codebase.sources.canonical(place))
                        && new PlaceInBuild(site.program(), place)
                            .definitions()
                            .contains(site.place())))
        .toList();
  }

  private void addAll(Program program, List<Place> places) {
    for (Place place : places) {
      builds
          .computeIfAbsent(program, first -> new HashSet<>())
          .add(codebase.sources.canonical(place));
      occurrences.add(place);
      if (place.declared().filter(symbol -> !symbol.is(Declaration.Kind.EMBEDDED)).isPresent()) {
        addDeclaration(new PlaceInBuild(program, place));
      }
    }
  }

  private boolean addDeclaration(PlaceInBuild site) {
    if (declarations.putIfAbsent(codebase.sources.canonical(site.place()), site) != null) {
      return false;
    }
    if (declarations.size() > MAX_DECLARATIONS) {
      throw new Failure(
          "the rename concerns more than the limit of " + MAX_DECLARATIONS + " declarations");
    }
    if (!isVendoredCopy(site.place())) {
      checkIsEditable(site.place());
    }
    pending.add(site);
    return true;
  }

  /**
   * Adds the declarations that known occurrences refer to in other builds; true if any is new. A
   * name in a file that several builds share can mean a different declaration in each, as when an
   * alias names a different type on each system. All of those declarations must be renamed.
   */
  private boolean addDeclarationsOfOtherBuilds() {
    boolean added = false;
    for (Program program : List.copyOf(builds.keySet())) {
      Set<Place> known = requireNonNull(builds.get(program));
      for (Place place : occurrences.all()) {
        if (!place.word().equals(oldName) || !place.isInCode() || !known.add(place)) {
          continue;
        }
        Path file = program.workspace().spelled(codebase.sources.real(place.source().path()));
        boolean ownFile =
            program.packages().in(file.getParent()).filter(GoPackage::own).isPresent();
        if (ownFile && program.contains(file) && place.declared().isEmpty()) {
          for (Place definition :
              new PlaceInBuild(program, new Place(program.source(file), place.offset()))
                  .definitions()) {
            added |=
                definition.word().equals(oldName)
                    && !occurrences.contains(definition)
                    && addDeclaration(new PlaceInBuild(program, definition));
          }
        }
      }
    }
    return added;
  }

  /**
   * Type-checks each build with the rename applied, and adds the methods that the errors show to be
   * missing; true if any is new. gopls misses some ties between methods, such as through a type
   * parameter's constraint. The compiler's errors then name the type whose method was not renamed.
   */
  private boolean addImplementationsThatErrorsName() {
    functionsAndVariables().forEach(symbol -> Directives.naming(symbol).forEach(occurrences::add));
    if (!hasUncheckedOccurrences
        && declarations.keySet().stream().allMatch(Rename::isFunctionOrValue)) {
      // gopls's rename has already checked functions, variables and constants for conflicts in each
      // build.
      return false;
    }
    Map<Source, String> texts = occurrences.texts();
    for (Program program : List.copyOf(builds.keySet())) {
      List<DiagnosticsText.CompileError> errors = TrialBuild.newErrors(program, texts);
      if (errors.isEmpty()) {
        continue;
      }
      if (concernsAnInterface() && addImplementations(program, errors)) {
        return true;
      }
      throw new Failure(
          "renaming %s to %s would break %s:\n%s"
              .formatted(
                  oldName,
                  newName,
                  codebase.describe(program.key),
                  errors.stream()
                      .limit(10)
                      .map(
                          error ->
                              codebase.sources.name(error.file())
                                  + ":"
                                  + error.line()
                                  + ": "
                                  + error.message())
                      .collect(joining("\n"))));
    }
    return false;
  }

  private boolean addImplementations(Program program, List<DiagnosticsText.CompileError> errors) {
    Set<String> words =
        errors.stream()
            .flatMap(error -> Stream.of(error.message().split("[^\\p{L}\\p{N}_]+", -1)))
            .collect(toSet());
    List<Symbol> related =
        List.copyOf(done).stream()
            .filter(task -> task.program == program && declaresMethod(task.declaration))
            .flatMap(
                task ->
                    new PlaceInBuild(program, task.declaration)
                        .ask("textDocument/implementation").stream())
            .flatMap(place -> place.declared().stream())
            .filter(symbol -> words.contains(symbol.declaration().owner()))
            .toList();
    boolean added = false;
    for (Symbol symbol : related) {
      added |= addDeclaration(new PlaceInBuild(program, symbol.place()));
    }
    return added;
  }

  private void checkIsEditable(Place declaration) {
    if (Modules.isDependency(declaration.source().path())) {
      throw new Failure(
          "the rename would have to change %s, which is declared in a dependency: %s"
              .formatted(declaration.label(), codebase.sources.where(declaration)));
    }
  }

  /**
   * Whether a place is in a vendored copy of a package that has one of the renamed declarations.
   */
  private boolean isVendoredCopy(Place place) {
    String folder = place.source().folder().toString().replace(File.separatorChar, '/');
    return declarations.keySet().stream()
        .flatMap(known -> ImportPaths.of(known.source().folder()).stream())
        .anyMatch(path -> folder.endsWith("/vendor/" + path));
  }

  private List<Symbol> functionsAndVariables() {
    return declarations.keySet().stream()
        .filter(Rename::isFunctionOrValue)
        .flatMap(place -> place.declared().stream())
        .filter(symbol -> !Modules.isDependency(symbol.source().path()))
        .toList();
  }

  private boolean concernsAnInterface() {
    return declarations.keySet().stream()
        .flatMap(place -> place.declared().stream())
        .anyMatch(symbol -> symbol.is(Declaration.Kind.INTERFACE_METHOD));
  }

  private static boolean declaresMethod(Place place) {
    return place
        .declared()
        .filter(
            symbol ->
                symbol.is(Declaration.Kind.METHOD) || symbol.is(Declaration.Kind.INTERFACE_METHOD))
        .isPresent();
  }

  private static boolean isFunctionOrValue(Place declaration) {
    return declaration
        .declared()
        .filter(
            symbol -> symbol.declaration().owner().isEmpty() && !symbol.is(Declaration.Kind.TYPE))
        .isPresent();
  }
}
