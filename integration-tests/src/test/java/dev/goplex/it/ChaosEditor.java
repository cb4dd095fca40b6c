package dev.goplex.it;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Child;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;

/**
 * All editors hold the same file, each with unsaved text of its own that imports its seat's
 * package. Edits are ranged, so one that is lost or replayed twice spoils all later answers.
 */
final class ChaosEditor extends ChaosClient<Editor> {
  private static final String FILE = "a/a.go";
  private static final EditorKind KIND = EditorKind.quick();

  private String onDisk;
  private String unsaved;

  ChaosEditor(Sandbox sandbox, GoModule go, int seat, long seed, Score score) {
    super(sandbox, go, seat, seed, score);
    onDisk = changeDisk();
    unsaved = newMark();
  }

  @Override
  Editor launch() {
    return sandbox.launch(sandbox.lsp().in(go), KIND);
  }

  @Override
  Child server(Editor editor) {
    return editor.server();
  }

  @Override
  JsonNode initializeParams() {
    return KIND.initializeParams(List.of(go.root()));
  }

  @Override
  void begin(Editor editor) {
    editor.notify("initialized", Json.object());
    editor.open(
        go.path(FILE),
        "package a\n\nimport \"ex.test/m/%s\"\n\nconst Own = \"%s\"\n\nvar _ = %1$s.Value\n"
            .formatted(folder, unsaved));
  }

  @Override
  List<Question> change(Editor editor) {
    if (random.nextBoolean()) {
      onDisk = changeDisk();
    }
    Path file = go.path(FILE);
    String old = unsaved;
    unsaved = newMark();
    int start = editor.text(file).indexOf(old);
    editor.edit(file, start, start, unsaved);
    editor.edit(file, start + unsaved.length(), start + unsaved.length() + old.length(), "");
    return List.of(
        new Question("textDocument/hover", editor.at(file, "Own"), unsaved),
        new Question("textDocument/hover", editor.at(file, "Value"), onDisk));
  }
}
