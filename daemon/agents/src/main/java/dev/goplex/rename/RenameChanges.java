package dev.goplex.rename;

import static java.util.Objects.requireNonNullElse;

import dev.goplex.edits.Edit;
import dev.goplex.modules.Modules;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Generated;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns the occurrences that a {@link Rename} has found into changes of files, and notes what the
 * user must still do.
 */
record RenameChanges(Codebase codebase) {
  /**
   * The changes to Go files, and to the assembly files that name any of the {@code
   * functionsAndVariables}.
   */
  List<Edit.Change> of(
      Occurrences occurrences, List<Symbol> functionsAndVariables, String newName) {
    List<Edit.Change> changes = changesOfGoFiles(occurrences);
    changes.addAll(Directives.changesOfAssembly(codebase, functionsAndVariables, newName));
    noteGeneratedFiles(changes);
    return changes;
  }

  private List<Edit.Change> changesOfGoFiles(Occurrences occurrences) {
    List<Edit.Change> changes = new ArrayList<>();
    occurrences
        .texts()
        .forEach(
            (source, text) -> {
              if (Modules.isDependency(source.path())) {
                codebase.notes.add(
                    "%s has a copy of the renamed code in its vendor folder. Run `go mod vendor` there after applying this."
                        .formatted(
                            codebase.notes.paths(
                                List.of(
                                    requireNonNullElse(
                                        WorkspaceFinder.nearest(source.path(), "go.mod"),
                                        source.folder())))));
              } else {
                changes.add(codebase.sources.change(source, text));
              }
            });
    return changes;
  }

  private void noteGeneratedFiles(List<Edit.Change> changes) {
    List<Path> generated =
        changes.stream()
            .filter(change -> Generated.is(change.after()))
            .map(Edit.Change::file)
            .toList();
    if (!generated.isEmpty()) {
      codebase.notes.add(
          "the rename changes generated files: "
              + codebase.notes.paths(generated)
              + ". Change what they are generated from too, or the generator's next run undoes it.");
    }
  }
}
