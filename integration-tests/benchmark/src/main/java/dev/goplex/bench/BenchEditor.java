package dev.goplex.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An editor with the project's file open, the questions it asks, and the checks of the answers. */
final class BenchEditor implements AutoCloseable {
  private static final String TYPED = "Sprintf";

  private final ProjectCopy projectCopy;
  private final Editor editor;
  private final String file;
  private final ObjectNode declaration;

  BenchEditor(ProjectCopy projectCopy, Editor editor) {
    this.projectCopy = projectCopy;
    this.editor = editor;
    this.file = projectCopy.project().file();
    editor.open(file);
    Matcher declared =
        Pattern.compile("\n(?:func|type) (" + projectCopy.project().symbol() + ")\\b")
            .matcher(editor.text(file));
    this.declaration = editor.at(file, declared.results().findFirst().orElseThrow().start(1));
  }

  /** What stands for an editor's work: a hover, and the references. */
  void work() {
    hover();
    JsonNode params =
        declaration.deepCopy().set("context", Json.object("includeDeclaration", true));
    JsonNode answer = editor.result("textDocument/references", params);
    ProjectCopy.expect(answer.toString(), editor.uri(file));
    projectCopy.expectAsBefore("an editor's references", answer);
  }

  void hover() {
    String answer = editor.result("textDocument/hover", declaration).at("/contents/value").asText();
    projectCopy.expectAsBefore("hover", ProjectCopy.expect(answer, projectCopy.project().symbol()));
  }

  /** Types a name in a new function. Gives each letter's time, from the edit to its completions. */
  List<Double> type() {
    int end = editor.text(file).length();
    editor.edit(file, end, end, "\nfunc " + projectCopy.newName() + "() {\n\tfmt.\n}\n");
    hover();
    int start = editor.text(file).lastIndexOf('.') + 1;
    List<Double> times = new ArrayList<>();
    for (int i = 0; i < TYPED.length(); i++) {
      int at = start + i;
      String letter = TYPED.substring(i, i + 1);
      times.add(
          Stopwatch.time(
              () -> {
                editor.edit(file, at, at, letter);
                JsonNode answer = editor.result("textDocument/completion", editor.at(file, at + 1));
                ProjectCopy.expect(answer.findValuesAsText("label").toString(), TYPED);
              }));
    }
    editor.edit(file, end, editor.text(file).length(), "");
    return times;
  }

  @Override
  public void close() {
    editor.close();
  }
}
