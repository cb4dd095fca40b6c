package dev.goplex.coverage;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.edits.Edit;
import dev.goplex.rename.Rename;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Site;
import java.io.File;
import java.util.Optional;

/** {@code go_rename_symbol}, in gopls's format. */
final class RenameCall {
  private static final String HEADING =
      "The following changes are necessary to rename the symbol:\n";

  private final GoplsCall call;
  private final Codebase codebase;

  RenameCall(GoplsCall call) {
    this.call = call;
    codebase = call.codebase;
  }

  ToolAnswer answer() {
    GoplsCall.Located named = call.locateNamedFile();
    ObjectNode lookUp = call.arguments.deepCopy().without("new_name");
    ToolAnswer references = call.askAbout(named, "go_symbol_references", lookUp);
    Optional<Site> declaration =
        ReferencesCall.declaration(codebase, named, call.text("symbol"), references);
    if (declaration.isEmpty()) {
      return call.askAbout(named);
    }
    Rename.Result result = Rename.of(declaration.get(), call.text("new_name"));
    // gopls applies the declaration's position to the file that the call names, whichever that is.
    if (result.asInOneBuild() && declaration.get().place().source().path().equals(named.file())) {
      return call.askAbout(named);
    }
    return ToolAnswer.of(
        result.changes().stream().map(RenameCall::diff).collect(joining("", HEADING, "\n")));
  }

  private static String diff(Edit.Change change) {
    String name = change.file().toString().replace(File.separatorChar, '/');
    return "--- " + name + "\n+++ " + name + "\n" + change.hunks() + "\n";
  }
}
