package dev.goplex.lsp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.editors.Document;
import dev.goplex.editors.View;
import dev.goplex.loop.Loop;
import dev.goplex.wire.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Keeps open documents up to date with the disk, for an editor that leaves files open and never
 * reports outside edits to them. Once a document's text has matched the file on disk, the document
 * <i>follows</i> the disk: gopls gets the file's current text instead of the editor's, until the
 * editor changes the document.
 */
final class FollowedFiles {
  private static final Set<String> EDITS_ONE_FILE =
      Set.of(
          "completion",
          "formatting",
          "rangeFormatting",
          "rangesFormatting",
          "onTypeFormatting",
          "willSaveWaitUntil");
  private static final Set<String> EDITS_ANY_FILE =
      Set.of(
          "rename",
          "codeAction",
          "resolve",
          "executeCommand",
          "willCreateFiles",
          "willRenameFiles",
          "willDeleteFiles");

  private final Loop loop;

  /** For each document, the editor's text that is known to have been on disk. */
  private final Map<Path, String> matched = new HashMap<>();

  private View sent = View.EMPTY;
  private View effective = View.EMPTY;
  private boolean diskChanged;

  FollowedFiles(Loop loop) {
    this.loop = loop;
  }

  /**
   * Whether an editor's name is in {@code names}, the comma-separated value of {@code follow-disk}.
   */
  static boolean applies(String names, String clientName) {
    return Stream.of(names.split(",", -1))
        .map(FollowedFiles::normalizeName)
        .anyMatch(name -> !name.isEmpty() && name.equals(normalizeName(clientName)));
  }

  /** Records a change on disk; true if it is the first since the disk was last read. */
  boolean noteDiskChange() {
    boolean first = !diskChanged;
    diskChanged = true;
    return first;
  }

  /** Records that the editor has saved this text. The file may have changed again since. */
  void saved(Path path, Document document) {
    matched.put(path, document.text());
  }

  boolean follows(Path path, Document document) {
    return document.text().equals(matched.get(path));
  }

  /** The view to show in place of one that the editor has sent. Calls must not overlap. */
  CompletableFuture<View> effective(View view) {
    if (view.equals(sent) && !diskChanged) {
      return completedFuture(effective);
    }
    Set<Path> toCheck =
        view.documents().keySet().stream()
            .filter(
                path ->
                    diskChanged
                        || !Objects.equals(view.get(path), sent.get(path))
                        || !Objects.equals(view.get(path), effective.get(path)))
            .collect(toSet());
    diskChanged = false;
    return loop.offload(() -> read(toCheck)).thenApply(disk -> merge(view, toCheck, disk));
  }

  /**
   * Whether a request could return edits that were computed for the text on disk, while the editor
   * would apply them to a different text.
   */
  boolean wouldMisplaceEdits(String method, JsonNode params) {
    String name = method.substring(method.lastIndexOf('/') + 1);
    Path own = View.pathOf(params.path("textDocument"));
    return EDITS_ANY_FILE.contains(name)
        ? sent.documents().keySet().stream().anyMatch(this::differs)
        : EDITS_ONE_FILE.contains(name) && own != null && differs(own);
  }

  private boolean differs(Path path) {
    return !Objects.equals(sent.get(path), effective.get(path));
  }

  private View merge(View view, Set<Path> toCheck, Map<Path, String> disk) {
    View merged = view;
    for (Path path : toCheck) {
      Document document = requireNonNull(view.get(path));
      String text = disk.get(path);
      if (document.text().equals(text)) {
        matched.put(path, document.text());
      } else if (follows(path, document)) {
        Document followed = text == null ? null : document.with(document.version(), text);
        boolean known =
            Objects.equals(followed, effective.get(path)) && document.equals(sent.get(path));
        merged = merged.with(path, known ? effective.get(path) : followed);
      }
    }
    matched.keySet().retainAll(view.documents().keySet());
    sent = view;
    effective = merged;
    return merged;
  }

  private static Map<Path, String> read(Set<Path> paths) {
    Map<Path, String> texts = new HashMap<>();
    for (Path path : paths) {
      try {
        if (Files.isRegularFile(path) && Files.size(path) <= Limits.MESSAGE_BYTES) {
          texts.put(path, new String(Files.readAllBytes(path), UTF_8));
        }
      } catch (IOException gone) {
        // It counts as deleted.
      }
    }
    return texts;
  }

  private static String normalizeName(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }
}
