package dev.goplex.rename;

import static java.util.stream.Collectors.toCollection;

import dev.goplex.modules.ModuleText;
import dev.goplex.modules.Modules;
import dev.goplex.session.GoPackage;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Packages;
import dev.goplex.session.SessionKey;
import dev.goplex.session.Snapshot;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.PackageFinder;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.RelevanceFilter;
import dev.goplex.symbols.Source;
import dev.goplex.syntax.NameUse;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.TestFirst;
import dev.goplex.watch.GoHeader;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proves from text alone that a method's rename breaks no build. Code that never names a method can
 * still tie it to an interface, so in general every build must be type-checked. But if the rename
 * changes every use of the old name in all the code that any build can reach, and that code has no
 * use of the new one, then no two names become equal or cease to be.
 */
final class UniqueName {
  /** How many times the imports that only other builds have are followed further. */
  private static final int MAX_DEPTH = 8;

  private final Codebase codebase;
  private final PlaceInBuild origin;
  private final Occurrences occurrences;
  private final String oldName;
  private final String newName;
  private final Set<Path> read = new HashSet<>();

  UniqueName(PlaceInBuild origin, Occurrences occurrences, String newName) {
    this.codebase = origin.program().codebase;
    this.origin = origin;
    this.occurrences = occurrences;
    this.oldName = origin.place().word();
    this.newName = newName;
  }

  boolean holds() {
    boolean exported = RelevanceFilter.isVisibleOutside(origin.place());
    if (exported != Character.isUpperCase(newName.codePointAt(0)) || newName.equals("_")) {
      return false;
    }
    if (!exported) {
      // Unexported names of different packages never match.
      return ModuleText.goFilesIn(origin.place().source().folder()).allMatch(this::hasNoOtherUse);
    }
    Modules modules = codebase.modules;
    Path file = codebase.sources.real(origin.place().source().path());
    Set<Workspace> workspaces = new LinkedHashSet<>(List.of(origin.program().workspace()));
    workspaces.addAll(modules.reaching(file));
    try {
      return file.startsWith(modules.top())
          && workspaces.size() <= modules.limit()
          && workspaces.stream()
              .flatMap(one -> modules.goFiles(one).stream())
              .allMatch(this::hasNoOtherUse)
          && workspaces.stream().allMatch(this::holdsInDependencies);
    } catch (LoadFailure unknown) {
      return false;
    }
  }

  /**
   * Reads every build's files of the packages that a workspace has loaded, and of all that those
   * import.
   */
  private boolean holdsInDependencies(Workspace workspace) {
    SessionKey key = codebase.modules.keyOf(workspace);
    Packages loaded = codebase.program(key).packages();
    if (!loaded.problem().isEmpty() || GoEnv.driver(key.build().variables()) != null) {
      return false;
    }
    Set<String> known =
        loaded.all().stream().map(GoPackage::path).collect(toCollection(HashSet::new));
    List<Path> files = new ArrayList<>(codebase.modules.goFiles(workspace));
    files.addAll(filesOf(loaded));
    for (int depth = 0; depth < MAX_DEPTH; depth++) {
      if (!files.stream().allMatch(this::hasNoOtherUse)) {
        return false;
      }
      List<String> imports =
          files.stream()
              .filter(file -> !loaded.contains(file))
              .flatMap(UniqueName::importsOf)
              .filter(
                  path -> PackageFinder.isImportPath(path) && !path.equals("C") && known.add(path))
              .toList();
      if (imports.isEmpty()) {
        return true;
      }
      // A package that the go command cannot get is in no build either.
      files = filesOf(codebase.sessions.lookUp(key, imports, true));
    }
    return false;
  }

  private static List<Path> filesOf(Packages packages) {
    return packages.all().stream()
        .filter(known -> !known.own())
        .flatMap(known -> ModuleText.goFilesIn(known.folder()))
        .filter(file -> !TestFirst.isTest(file))
        .toList();
  }

  private static Stream<String> importsOf(Path file) {
    GoHeader header = GoHeader.read(file);
    return header.describe(file).isSwitchedOff() ? Stream.of() : header.imports().stream();
  }

  private boolean hasNoOtherUse(Path file) {
    Set<String> names = Set.of(oldName, newName);
    if (!read.add(file)
        || !codebase.snapshot.passes(file, names, text -> NameUse.isIn(text, names))) {
      return true;
    }
    if (Modules.isDependency(file) || file.toFile().length() > Snapshot.MAX_FILE_BYTES) {
      return false;
    }
    Source source = codebase.sources.get(file);
    Span all = source.file().tokens.all();
    return IntStream.range(0, all.length())
        .mapToObj(all::at)
        .filter(token -> names.contains(token.text()))
        .allMatch(token -> occurrences.contains(new Place(source, token.start())));
  }
}
