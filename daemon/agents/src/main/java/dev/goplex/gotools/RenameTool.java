package dev.goplex.gotools;

import dev.goplex.checks.FindingList;
import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.rename.Rename;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.SymbolModuleChooser;
import dev.goplex.workspace.Workspace;
import java.util.List;
import java.util.stream.Stream;

/** {@code go_rename}. */
final class RenameTool {
  static final GoTool TOOL =
      new GoTool(
          "go_rename",
          "Offer the edit that renames a Go symbol in every module and build. go_apply writes it.",
          GoTool.Kind.UNCACHED,
          RenameTool::run,
          Parameter.SYMBOL,
          Parameter.text("new_name", "an identifier"),
          Parameter.CONTEXT);

  private RenameTool() {}

  private static void run(Call call) {
    Codebase codebase = call.program.codebase;
    // The rename's trial build takes a link of its own, so this call must not hold one already.
    PlaceInBuild site =
        SymbolModuleChooser.siteOf(
            codebase,
            call.text("symbol"),
            call.text("file").isEmpty() ? null : call.source("file").path());
    List<Edit.Change> changes = Rename.of(site, call.text("new_name").strip()).changes();
    Edit edit =
        Stream.of(
                call.edit(changes), new Edit(new Workspace(codebase.modules.top(), null), changes))
            .filter(Edit::staysInside)
            .findFirst()
            .orElseThrow(
                () ->
                    new Failure(
                        "the rename changes files outside the repository, which go_apply does not write; go_rename_symbol gives its diff"));
    call.offer(
        "Rename %s to %s, in %s"
            .formatted(
                site.place()
                    .declared()
                    .map(call::describe)
                    .orElseGet(() -> call.describeLocal(site.place())),
                call.text("new_name").strip(),
                FindingList.plural(changes.size(), "file")),
        edit);
  }
}
