package dev.goplex.lsp;

import dev.goplex.editors.Document;
import dev.goplex.editors.Editor;
import dev.goplex.syntax.Generated;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/**
 * Warns an editor when it first changes a generated file. gopls warns only once in a session, so
 * the other editors that share the session would get no warning.
 */
final class GeneratedFileWarnings {
  private final Editor editor;
  private final Set<Path> changed = new HashSet<>();

  GeneratedFileWarnings(Editor editor) {
    this.editor = editor;
  }

  void changed(Path path, Document document) {
    if (changed.add(path) && path.toString().endsWith(".go") && Generated.is(document.text())) {
      editor.show(Editor.WARNING, "Warning: editing " + path.getFileName() + ", a generated file.");
    }
  }
}
