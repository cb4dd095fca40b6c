package dev.goplex.it.editors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** Two editors in one session, one with the extras and one without. Each test has a package. */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("NullAway.Init")
abstract class ExtrasCases {
  static final EditorKind KIND = EditorKind.quick().withOption("completeUnimported", false);

  Sandbox sandbox;
  GoModule go;
  Editor on;
  Editor off;

  @BeforeAll
  void shareOneDaemon(Sandbox shared, GoModule module) {
    sandbox = shared;
    go = module;
    on = sandbox.editor(go, KIND);
    off = sandbox.editor(sandbox.lsp().in(go).withoutExtras(), KIND);
  }

  /** Opens a file in both editors, with a text that is not on disk. */
  void open(String file, String text) {
    on.open(file, text);
    off.open(file, text);
  }

  static ObjectNode actionsAt(Editor editor, String file, String place, JsonNode context) {
    JsonNode position = editor.at(file, place).path("position");
    ObjectNode range = Json.object("start", position, "end", position);
    return editor.about(file).setAll(Json.object("range", range, "context", context));
  }

  /** Checks a folder as it would be if the editor saved these files. */
  void assertVets(Editor editor, String folder, String... files) {
    Stream.of(files).forEach(editor::save);
    go.go("vet", "./" + folder).orFail();
  }
}
