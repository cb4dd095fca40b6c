package dev.goplex.symbols;

import static java.util.Objects.requireNonNull;

import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.ModuleText;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.NameUse;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * Tells whether a file of one workspace may use a declaration, from the file's package, imports and
 * qualifiers. Where the text leaves doubt, it may.
 */
final class PossibleUse {
  private final Codebase codebase;
  private final RelevanceFilter filter;
  private final Source declaring;
  private final Path declaringFolder;
  private final boolean member;

  /** The path by which the workspace imports the declaration's package; empty if that is unsure. */
  private final Optional<String> importPath;

  PossibleUse(Codebase codebase, Place declaration, RelevanceFilter filter, Workspace workspace) {
    this.codebase = codebase;
    this.filter = filter;
    declaring = declaration.source();
    declaringFolder = requireNonNull(codebase.sources.real(declaring.path()).getParent());
    member = !RelevanceFilter.isTopLevel(declaration);
    importPath = ImportPaths.in(codebase.snapshot, workspace, declaring.folder());
  }

  boolean isIn(Path file) {
    return (isBeside(file) || !filter.staysInPackage())
        && codebase.snapshot.passes(
            file, filter.identifiers(), text -> isIn(file, new GoFile(text)));
  }

  /** Whether a file imports a package of the declaration's module. */
  boolean importsItsModule(Path file) {
    String module =
        Optional.ofNullable(WorkspaceFinder.nearest(declaring.path(), "go.mod"))
            .flatMap(ImportPaths::of)
            .orElse("");
    return codebase.snapshot.header(file).imports().stream()
        .anyMatch(
            path -> (path + "/").startsWith(module + "/") || importPath.equals(Optional.of(path)));
  }

  /** Whether a file lies in the declaration's folder. */
  boolean isBeside(Path file) {
    return declaringFolder.equals(codebase.sources.real(file).getParent());
  }

  private boolean isIn(Path path, GoFile file) {
    NameUse use = new NameUse(file);
    Set<String> names = filter.identifiers();
    boolean samePackage =
        isBeside(path) && file.packageName().equals(declaring.file().packageName());
    if (!filter.needsScope() || declaring.file().packageName().equals("builtin")) {
      // A member is never written after a package's name.
      return use.isUsedApartFrom(
          names, (one, name) -> (member || !mayBeDeclaring(one)) && isSurelyNamed(one, name, path));
    }
    if (samePackage && use.isBare(names)) {
      return true;
    }

    String ownName = declaring.file().packageName();
    if (use.isQualified(names, ownName)
        && new ImportList(file, ImportList::guessName).pathOf(ownName).isEmpty()) {
      // The import is missing, which only gopls can tell from a variable of that name.
      return true;
    }
    return file.imports().stream()
        .filter(this::mayBeDeclaring)
        .anyMatch(
            one ->
                one.alias().equals(".")
                    ? use.isBare(names)
                    : use.isQualified(
                        names,
                        one.alias().isEmpty() ? declaring.file().packageName() : one.alias()));
  }

  private boolean mayBeDeclaring(GoFile.Import one) {
    return importPath.map(one.path()::equals).orElse(true);
  }

  /**
   * A package's name is guessed from its path. If the guess were wrong, the word would be declared
   * beside the file.
   */
  private boolean isSurelyNamed(GoFile.Import one, String name, Path file) {
    return !one.alias().isEmpty()
        || codebase
            .sources
            .mentioning(ModuleText.goFilesIn(requireNonNull(file.getParent())).toList(), name)
            .findAny()
            .isEmpty();
  }
}
