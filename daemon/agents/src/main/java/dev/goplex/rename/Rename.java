package dev.goplex.rename;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.goplex.edits.Edit;
import dev.goplex.engine.GoplsPhrase;
import dev.goplex.loop.Failure;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.Modules;
import dev.goplex.refactor.Leftovers;
import dev.goplex.refactor.Proposal;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.GoPackage;
import dev.goplex.symbols.AffectedBuilds;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.RelevanceFilter;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Declaration;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayDeque;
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

  /** The edit of a rename. */
  public record Result(Edit edit) {}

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

  private Edit run() {
    checkIsEditable(origin.place());
    List<Place> first;
    try {
      first = new GoplsRename(oldName, newName).placesFor(origin);
    } catch (RpcError refusal) {
      if (!GoplsPhrase.RENAME_IN_BROKEN_PACKAGE.isIn(String.valueOf(refusal.getMessage()))) {
        throw new Failure(String.valueOf(refusal.getMessage()));
      }
      first = exactReferences(origin);
    }
    done.add(new Task(origin.program(), origin.place()));
    addDeclaration(origin);
    addAll(origin.program(), first);
    followAll();
    if (declarations.keySet().stream().anyMatch(Rename::declaresMethod)
        && !new UniqueName(origin, occurrences, newName).holds()) {
      coversEveryBuild = true;
      pending.addAll(declarations.values());
    }
    // gopls misses some ties between methods, such as through a type parameter's constraint. The
    // compiler's errors then name the type whose method was not renamed.
    Proposal proposal;
    do {
      followAll();
      proposal = propose();
    } while (concernsAnInterface() && addImplementations(proposal.errors));
    proposal.requireSound("renaming " + oldName + " to " + newName);
    noteLeftovers(proposal);
    return proposal.edit;
  }

  private Proposal propose() {
    for (Symbol symbol :
        declarations.keySet().stream()
            .flatMap(place -> place.declared().stream())
            .filter(one -> !Modules.isDependency(one.source().path()))
            .toList()) {
      Namesakes.inGo(codebase, symbol).forEach(occurrences::add);
      if (isFunctionOrValue(symbol.place())) {
        Namesakes.inOtherLanguages(codebase, symbol).forEach(occurrences::add);
      }
    }
    return Proposal.of(
        codebase,
        occurrences.changes(codebase.notes),
        List.of(),
        builds.keySet().stream()
            .map(program -> codebase.sessions.builds.whole(program.key))
            .distinct()
            .toList());
  }

  private void noteLeftovers(Proposal proposal) {
    origin
        .place()
        .declared()
        .ifPresent(
            symbol -> {
              boolean exported = RelevanceFilter.isVisibleOutside(origin.place());
              Leftovers.noteInterfaces(codebase, declarations.values());
              if (symbol.is(Declaration.Kind.FIELD)) {
                Leftovers.noteEncodedName(codebase, symbol, newName);
              }
              Leftovers.noteText(
                  codebase,
                  proposal.overlay(),
                  oldName,
                  exported ? codebase.modules.top() : RealPaths.of(symbol.source().folder()),
                  exported);
            });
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
    // gopls crashes when it renames a method among tests that were listed without their imports.
    if (declaresMethod(site.place())
        && codebase
            .sessions
            .builds
            .variantOf(site.program().key)
            .filter(variant -> variant.build().port().needsCgo())
            .isPresent()) {
      addAll(site.program(), exactReferences(site));
      return;
    }
    List<Place> places;
    try {
      places = new GoplsRename(oldName, newName).placesFor(site);
    } catch (RpcError refusal) {
      String reason = String.valueOf(refusal.getMessage());
      if (GoplsPhrase.RENAME_OF_DUPLICATE.isIn(reason)) {
        // The build declares the name twice, so it did not compile before either.
        addAll(site.program(), List.of(site.place()));
        return;
      }
      // gopls refuses to rename a method without the interface that it implements, or to rename in
      // a package with errors. In those two cases the references are used instead.
      if (!GoplsPhrase.RENAME_IN_BROKEN_PACKAGE.isIn(reason)
          && !(GoplsPhrase.RENAME_BREAKS_INTERFACE.isIn(reason) && concernsAnInterface())) {
        throw new Failure("in " + codebase.describe(site.program().key) + ": " + reason);
      }
      places = exactReferences(site);
    }
    addAll(site.program(), places);
  }

  /**
   * The references to exactly this declaration. gopls's references to a method include those to the
   * interface methods that it matches, so these are filtered out.
   */
  private List<Place> exactReferences(PlaceInBuild site) {
    boolean method = declaresMethod(site.place());
    Set<Place> known = builds.getOrDefault(site.program(), Set.of());
    return site.program().places(site.references(true)).stream()
        .filter(place -> place.source().path().toString().endsWith(".go"))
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

  /** Adds the methods of the types that errors name; true if any is new. */
  private boolean addImplementations(List<CompileError> errors) {
    if (errors.isEmpty()) {
      return false;
    }
    Set<String> words =
        errors.stream()
            .flatMap(error -> Stream.of(error.message().split("[^\\p{L}\\p{N}_]+", -1)))
            .collect(toSet());
    boolean added = false;
    for (Task task : List.copyOf(done)) {
      for (Place place :
          declaresMethod(task.declaration)
              ? new PlaceInBuild(task.program, task.declaration).ask("textDocument/implementation")
              : List.<Place>of()) {
        added |=
            place
                    .declared()
                    .filter(symbol -> words.contains(symbol.declaration().owner()))
                    .isPresent()
                && addDeclaration(new PlaceInBuild(task.program, place));
      }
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
