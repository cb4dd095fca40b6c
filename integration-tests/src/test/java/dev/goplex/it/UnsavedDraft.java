package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Editor;

/** An editor's unsaved text: a function whose name is on no disk, and changes with each edit. */
final class UnsavedDraft {
  private static final String FILE = "a/a.go";

  final Editor editor;
  private int edits;

  UnsavedDraft(Editor editor) {
    this.editor = editor;
    editor.open(FILE);
    editor.change(FILE, editor.text(FILE) + "\nfunc " + name() + "() {}\n");
  }

  /** A ranged change, which makes sense only on top of all earlier ones. */
  void type() {
    int end = editor.text(FILE).indexOf(name()) + name().length();
    editor.edit(FILE, end, end, "x");
    edits++;
  }

  int submitHover() {
    return editor.submit("textDocument/hover", editor.at(FILE, name()));
  }

  void assertAnswered(int hover) {
    assertThat(editor.reply(hover).toString()).contains("func " + name() + "()");
  }

  void assertKept() {
    assertAnswered(submitHover());
  }

  private String name() {
    return "Unsaved" + "x".repeat(edits);
  }
}
