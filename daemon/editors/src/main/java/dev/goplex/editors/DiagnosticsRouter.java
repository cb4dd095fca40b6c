package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.LspLink;
import dev.goplex.loop.Loop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose diagnostics gopls is publishing on one link. gopls reports each pass as progress,
 * and only what has changed, so the whole picture is kept here and is exact once no pass runs.
 */
final class DiagnosticsRouter {
  /** Lets the request that follows a keystroke get ahead of the barrier. */
  private static final Duration BARRIER_DELAY = Duration.ofMillis(5);

  private final Loop loop;
  private final LspLink link;
  private final GoplsDocuments goplsDocuments;
  private final Collection<Editor> members;
  private final Runnable onSettled;
  private final Map<Path, JsonNode> published = new HashMap<>();
  private final Map<JsonNode, Long> passes = new HashMap<>();
  private Object disk = new Object();
  private long lastPass;
  private long modifications;
  private long confirmed;
  private long lastSwap;
  private long settled;
  private boolean barrierDue;

  /** The first pass that has seen the whole of the last swap. */
  private long firstOwnPass;

  /**
   * What gopls has said of the document that the last swap ended with, while that was unconfirmed.
   */
  private @Nullable JsonNode early;

  DiagnosticsRouter(
      Loop loop,
      LspLink link,
      GoplsDocuments goplsDocuments,
      Collection<Editor> members,
      Runnable onSettled) {
    this.loop = loop;
    this.link = link;
    this.goplsDocuments = goplsDocuments;
    this.members = members;
    this.onSettled = onSettled;
  }

  /** gopls has been sent something that starts a pass. */
  void modified(boolean swap) {
    modifications++;
    early = null;
    if (swap) {
      lastSwap = modifications;
      firstOwnPass = Long.MAX_VALUE;
      confirm();
    } else if (!barrierDue) {
      barrierDue = true;
      loop.after(
          BARRIER_DELAY,
          () -> {
            barrierDue = false;
            confirm();
          });
    }
  }

  /** gopls has been told of a change that concerns every view. */
  void diskChanged() {
    disk = new Object();
    modified(false);
  }

  void passBegan(JsonNode token) {
    passes.put(token, ++lastPass);
  }

  void passEnded(JsonNode token) {
    if (passes.remove(token) != null) {
      review();
    }
  }

  void published(JsonNode params) {
    Path path = View.pathOf(params);
    JsonNode diagnostics = params.path("diagnostics");
    if (path == null || !diagnostics.isArray()) {
      return;
    }
    if (diagnostics.isEmpty()) {
      published.remove(path);
    } else {
      published.put(path, diagnostics);
    }
    if (params.path("version").asInt() != goplsDocuments.version(path)) {
      return;
    }
    if (isLive()) {
      forward(path, diagnostics);
    } else if (path.equals(goplsDocuments.lastTouched())) {
      early = diagnostics;
    }
  }

  /** Passes on what has become certain. */
  void review() {
    Path touched = goplsDocuments.lastTouched();
    if (confirmed == modifications && passes.isEmpty()) {
      settled = confirmed;
      for (Editor editor : listeners()) {
        if (goplsDocuments.shows(editor.view)) {
          editor.diagnostics.showAll(published);
          editor.diagnostics.markSettled(disk);
        }
      }
      onSettled.run();
    } else if (early != null && touched != null && isLive()) {
      forward(touched, early);
      early = null;
    }
  }

  /** Sends all that is known to an editor for which gopls has just been made to diagnose. */
  void showProvisionally(Editor editor) {
    if (members.contains(editor) && goplsDocuments.shows(editor.view)) {
      editor.diagnostics.showAll(published);
    }
  }

  /** The editors whose diagnostics are not final. */
  List<Editor> waiting() {
    return members.stream().filter(editor -> !editor.diagnostics.areSettled(disk)).toList();
  }

  /**
   * Whether no whole pass has followed the last swap, so that gopls may hold another view's
   * diagnostics, or none.
   */
  boolean mayBeOfAnotherView() {
    return settled < lastSwap;
  }

  /** Stands for the present state of the disk. */
  Object disk() {
    return disk;
  }

  /** Whether no pass over another editor's view can still publish. */
  private boolean isLive() {
    return confirmed >= lastSwap && passes.values().stream().allMatch(pass -> pass >= firstOwnPass);
  }

  /**
   * A command can change diagnostics that had settled. An editor that runs such commands is alone
   * in its session.
   */
  private List<Editor> listeners() {
    return members.stream()
        .filter(editor -> editor.isAlone || !editor.diagnostics.areSettled(disk))
        .toList();
  }

  private void forward(Path path, JsonNode diagnostics) {
    for (Editor editor : listeners()) {
      if (goplsDocuments.shows(editor.view)) {
        editor.diagnostics.show(path, diagnostics);
      }
    }
  }

  private void confirm() {
    long sent = modifications;
    link.barrier()
        .thenRun(
            () -> {
              if (sent == lastSwap && confirmed < sent) {
                firstOwnPass = lastPass;
              }
              confirmed = Math.max(confirmed, sent);
              if (confirmed > lastSwap) {
                firstOwnPass = Math.min(firstOwnPass, lastPass);
              }
              review();
            });
  }
}
