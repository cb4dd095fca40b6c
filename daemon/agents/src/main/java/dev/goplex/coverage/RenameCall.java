package dev.goplex.coverage;

import static java.util.stream.Collectors.joining;

import dev.goplex.edits.Edit;
import dev.goplex.rename.Rename;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.PlaceInBuild;
import java.io.File;

/** {@code go_rename_symbol}, in gopls's format. */
final class RenameCall {
  static final String HEADING = "The following changes are necessary to rename the symbol:\n";

  private final GoplsCall call;

  RenameCall(GoplsCall call) {
    this.call = call;
  }

  ToolAnswer answer() {
    NamedSymbol named = NamedSymbol.of(call);
    PlaceInBuild declaration = named.declaration();
    if (declaration == null) {
      return call.askAbout(call.locateNamedFile());
    }
    Rename.Result result = Rename.of(declaration, call.text("new_name"));
    // gopls applies the declaration's position to the file that the call names, even if the
    // declaration is in another file. So gopls's own answer is used only if the two files are the
    // same.
    if (named.references() != null && result.asInOneBuild()) {
      LocatedFile file = call.locateNamedFile();
      if (declaration.place().source().path().equals(file.file())) {
        return call.askAbout(file);
      }
    }
    return ToolAnswer.of(
        result.changes().stream().map(RenameCall::diff).collect(joining("", HEADING, "\n")));
  }

  private static String diff(Edit.Change change) {
    String name = change.file().toString().replace(File.separatorChar, '/');
    return "--- " + name + "\n+++ " + name + "\n" + change.hunks() + "\n";
  }
}
