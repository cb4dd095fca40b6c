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
 * The documents that gopls has open on one link. To <i>show</i> a view is to send the {@code
 * didOpen}, {@code didChange} and {@code didClose} notifications that make these documents equal to
 * it. Editors' version numbers would clash, so the daemon numbers the versions itself.
 */
final class GoplsDocuments {
  /** How gopls's open documents changed when a view was shown. */
  enum Transition {
    NONE,
    /** The editor whose view was shown has changed it. */
    EDIT,
    /**
     * Another editor's view has replaced the shown one, or the old or new view belongs to a helper
     * request ({@link Work#aside}).
     */
    SWAP
  }

  private final LspLink gopls;
  private final Map<Path, Integer> versions = new HashMap<>();
  private View shown = View.EMPTY;
  private @Nullable Editor owner;
  private @Nullable Path lastTouched;

  /** The document that was touched last, if gopls may not have loaded its package yet. */
  private @Nullable Path possiblyUnloaded;

  private int lastVersion;

  /**
   * Whether the shown view came from a helper request. Its diagnostics may then match no editor's
   * text.
   */
  private boolean showsAsideView;

  GoplsDocuments(LspLink gopls) {
    this.gopls = gopls;
  }

  Transition show(Editor editor, View view, boolean aside) {
    boolean swap = !editor.equals(owner) || aside || showsAsideView;
    int before = lastVersion;
    View old = shown;
    shown = view;
    owner = editor;
    if (view.equals(old)) {
      return Transition.NONE;
    }
    showsAsideView = aside;
    if (view.get(possiblyUnloaded) == null) {
      possiblyUnloaded = null;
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
    return lastVersion == before ? Transition.NONE : swap ? Transition.SWAP : Transition.EDIT;
  }

  /**
   * Has gopls load the package of the document that was touched last. Call this before sending
   * anything else that starts a pass of diagnostics. gopls loads the package of a new file during
   * the pass that the file starts, and if another pass cuts that one short, the package gets no
   * diagnostics.
   */
  void finishLoading() {
    Document document = shown.get(possiblyUnloaded);
    possiblyUnloaded = null;
    if (document != null && document.uri().endsWith(".go")) {
      GoplsWorkarounds.loadPackageOf(gopls, document.uri());
    }
  }

  boolean shows(View view) {
    return view.equals(shown) || view.hasSameContent(shown);
  }

  /**
   * The version under which gopls knows a file. As in gopls, it is 0 for a file that is not open.
   */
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
    if (old != null && old.hasSameContent(document)) {
      return;
    }
    if (!path.equals(possiblyUnloaded)) {
      finishLoading();
    }
    possiblyUnloaded = path;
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
