package dev.goplex.lsp;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.goplex.client.ClientContext;
import dev.goplex.config.Settings;
import dev.goplex.editors.Editor;
import dev.goplex.editors.EditorKey;
import dev.goplex.loop.Loop;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The settings that goplex's settings files give to an editor's folders. The editor is warned once
 * about each problem in those files.
 */
final class FileSettings {
  private final Loop loop;
  private final ClientContext client;
  private final Editor editor;
  private Map<String, Settings> byFolder = Map.of();
  private Map<String, String> options;
  private Set<String> reportedNotices = Set.of();

  FileSettings(Loop loop, ClientContext client, Editor editor) {
    this.loop = loop;
    this.client = client;
    this.editor = editor;
    options = client.options();
  }

  /** Reads the settings again; true if they have changed. */
  CompletableFuture<Boolean> refresh(List<String> folders) {
    List<String> uris = List.copyOf(folders);
    return loop.offload(() -> read(uris)).thenApply(this::adopt);
  }

  /** goplex's options, as they are set for the first folder. */
  Map<String, String> options() {
    return options;
  }

  EditorKey applyTo(EditorKey key) {
    return byFolder.isEmpty() ? key : key.under(byFolder);
  }

  private Map<String, Settings> read(List<String> uris) {
    Map<String, Settings> read = new LinkedHashMap<>();
    for (String uri : uris) {
      Path folder = FileUris.toPath(uri);
      if (folder != null) {
        read.put(uri, client.settingsFor(folder));
      }
    }
    Settings first =
        read.values().stream().findFirst().orElseGet(() -> client.settingsFor(client.folder()));
    read.put("", first);
    client.checkChoice(first);
    return read;
  }

  private boolean adopt(Map<String, Settings> read) {
    if (read.keySet().equals(byFolder.keySet())
        && read.entrySet().stream()
            .allMatch(now -> now.getValue().isLike(requireNonNull(byFolder.get(now.getKey()))))) {
      return false;
    }
    byFolder = read;
    options = requireNonNull(read.get("")).options();
    Set<String> notices =
        read.values().stream()
            .flatMap(settings -> settings.notices().stream())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    List<String> newNotices =
        notices.stream().filter(notice -> !reportedNotices.contains(notice)).toList();
    if (!newNotices.isEmpty()) {
      String rest =
          newNotices.size() > 3
              ? "\n\"goplex config\" lists " + (newNotices.size() - 3) + " more"
              : "";
      editor.show(
          Editor.WARNING, "goplex: " + newNotices.stream().limit(3).collect(joining("\n")) + rest);
    }
    reportedNotices = notices;
    return true;
  }
}
