package dev.goplex.editors;

import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.text.ContentChanges;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The documents that gopls has open on one link, under version numbers that are the daemon's own.
 */
final class GoplsDocuments {
  /** What showing a view took. */
  enum Move {
    NONE,
    /** The editor whose view was shown has changed it. */
    EDIT,
    /** Another editor's view has taken its place, or one of the two is an aside's. */
    SWAP
  }

  private final LspLink gopls;
  private final Map<Path, Integer> versions = new HashMap<>();
  private View shown = View.EMPTY;
  private @Nullable Editor owner;
  private @Nullable Path lastTouched;

  /** The document that was touched last, if gopls may not have loaded its package yet. */
  private @Nullable Path unloaded;

  private int lastVersion;

  /** Whether an aside has put up what is shown, so that its diagnostics may be nobody's. */
  private boolean borrowed;

  GoplsDocuments(LspLink gopls) {
    this.gopls = gopls;
  }

  Move show(Editor editor, View view, boolean aside) {
    boolean swap = !editor.equals(owner) || aside || borrowed;
    int before = lastVersion;
    View old = shown;
    shown = view;
    owner = editor;
    if (view.equals(old)) {
      return Move.NONE;
    }
    borrowed = aside;
    if (view.get(unloaded) == null) {
      unloaded = null;
    } else if (!view.documents().keySet().containsAll(old.documents().keySet())) {
      finishLoading();
    }
    old.documents()
        .forEach(
            (path, document) -> {
              if (view.get(path) == null) {
                versions.remove(path);
                lastVersion++;
                lastTouched = null;
                gopls.tell(
                    "textDocument/didClose",
                    Json.object("textDocument", Json.object("uri", document.uri())));
              }
            });
    // gopls diagnoses the last change first, and a view ends with the document being edited.
    view.documents().forEach((path, document) -> show(path, old.get(path), document, swap));
    return lastVersion == before ? Move.NONE : swap ? Move.SWAP : Move.EDIT;
  }

  /**
   * Must precede whatever else starts a pass. gopls loads the package of a new file in the pass
   * that the file starts. If another pass cuts that short, the package gets no diagnostics.
   */
  void finishLoading() {
    Document document = shown.get(unloaded);
    unloaded = null;
    if (document != null && document.uri().endsWith(".go")) {
      GoplsWorkarounds.loadPackageOf(gopls, document.uri());
    }
  }

  boolean shows(View view) {
    return view.equals(shown) || view.looksLike(shown);
  }

  /** The version under which gopls knows a file; 0, as gopls has it, if it is not open. */
  int version(Path path) {
    return versions.getOrDefault(path, 0);
  }

  /** The editor that was served last. */
  @Nullable Editor owner() {
    return owner;
  }

  /** The document that the last notification opened or changed. */
  @Nullable Path lastTouched() {
    return lastTouched;
  }

  private void show(Path path, @Nullable Document old, Document document, boolean swap) {
    if (old != null && old.looksLike(document)) {
      return;
    }
    if (!path.equals(unloaded)) {
      finishLoading();
    }
    unloaded = path;
    versions.put(path, ++lastVersion);
    lastTouched = path;
    if (old == null || swap || !old.languageId().equals(document.languageId())) {
      // Opening again replaces the text.
      gopls.tell("textDocument/didOpen", document.with(lastVersion, document.text()).opening());
      if (document.uri().endsWith("_test.go")) {
        GoplsWorkarounds.awaitWholeWorkspace(gopls);
      }
    } else {
      gopls.tell(
          "textDocument/didChange",
          Json.object(
              "textDocument", Json.object("uri", document.uri(), "version", lastVersion),
              "contentChanges", List.of(ContentChanges.between(old.text(), document.text()))));
    }
  }
}
