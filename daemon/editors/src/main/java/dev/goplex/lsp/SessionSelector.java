package dev.goplex.lsp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.editors.Editor;
import dev.goplex.editors.EditorKey;
import dev.goplex.editors.EditorSession;
import dev.goplex.editors.EditorSessions;
import dev.goplex.editors.View;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps an editor in the session that fits its folders and settings, as those change. */
final class SessionSelector {
  private static final Duration SETTINGS_TIMEOUT = Duration.ofSeconds(2);
  private static final int MAX_FOLDERS = 1000;

  private final Loop loop;
  private final EditorSessions sessions;
  private final ClientContext client;
  private final Editor editor;
  private final JsonNode initialize;
  private final Runnable onLateSettings;
  private final FileSettings files;
  private final List<String> folders = new ArrayList<>();
  private Map<String, JsonNode> configuration = Map.of();
  private @Nullable EditorSession session;
  private int settingsRequests;
  private boolean isUnshared;
  private boolean settingsTimedOut;
  private boolean left;

  /**
   * {@code onLateSettings} runs if the editor answers {@code workspace/configuration} after the
   * wait for its answer has timed out.
   */
  SessionSelector(
      Loop loop,
      EditorSessions sessions,
      ClientContext client,
      Editor editor,
      JsonNode initialize,
      Runnable onLateSettings) {
    this.loop = loop;
    this.sessions = sessions;
    this.client = client;
    this.editor = editor;
    this.initialize = initialize;
    this.onLateSettings = onLateSettings;
    files = new FileSettings(loop, client, editor);
    initialize.path("workspaceFolders").forEach(this::addFolder);
    Path rootPath =
        FileUris.toPath("file://" + initialize.path("rootPath").asText().replace("%", "%25"));
    if (folders.isEmpty() && !initialize.path("rootUri").asText("").isEmpty()) {
      folders.add(initialize.path("rootUri").asText());
    } else if (folders.isEmpty() && rootPath != null) {
      folders.add(FileUris.of(rootPath));
    }
  }

  CompletableFuture<JsonNode> greeting() {
    return readSettingsFiles()
        .handle(
            (read, error) ->
                files.applyTo(EditorKey.of(client, initialize, List.of(), Map.of())).forGreeting())
        .thenCompose(sessions::greeting);
  }

  /** The parameters of an {@code initialize} that would give the present folders. */
  ObjectNode currentInitializeParams() {
    ObjectNode params = Json.object().setAll((ObjectNode) initialize);
    params.remove(List.of("rootUri", "rootPath"));
    return params.set(
        "workspaceFolders",
        Json.array(folders.stream().map(uri -> Json.object("uri", uri, "name", uri)).toList()));
  }

  void changeFolders(JsonNode event) {
    event.path("removed").forEach(folder -> folders.removeIf(uri -> isSame(uri, folder)));
    event.path("added").forEach(this::addFolder);
  }

  /**
   * Reads the settings files again; true if they have changed, so that the editor may need another
   * session.
   */
  CompletableFuture<Boolean> readSettingsFiles() {
    return files.refresh(folders);
  }

  /** goplex's options for this editor. */
  Map<String, String> options() {
    return files.options();
  }

  /**
   * Sends the editor {@code workspace/configuration}, as gopls would. The result completes on the
   * answer or after a timeout. After one timeout, later calls do not wait until the editor has
   * answered again.
   */
  CompletableFuture<?> askForSettings() {
    if (!initialize.at("/capabilities/workspace/configuration").asBoolean()) {
      return completedFuture(null);
    }
    List<String> scopes = Stream.concat(folders.stream(), Stream.of("")).toList();
    List<ObjectNode> items =
        scopes.stream()
            .map(
                uri ->
                    uri.isEmpty()
                        ? Json.object("section", "gopls")
                        : Json.object("scopeUri", uri, "section", "gopls"))
            .toList();
    int requestNumber = ++settingsRequests;
    CompletableFuture<Void> waited = new CompletableFuture<>();
    editor
        .ask("workspace/configuration", Json.object("items", items))
        .whenComplete(
            (answer, error) -> {
              boolean isLatestAnswer = error == null && requestNumber == settingsRequests;
              if (isLatestAnswer) {
                settingsTimedOut = false;
                configuration = settingsIn(answer, scopes);
              }
              if (!waited.complete(null) && isLatestAnswer) {
                onLateSettings.run();
              }
            });
    loop.after(
        settingsTimedOut ? Duration.ZERO : SETTINGS_TIMEOUT,
        () -> settingsTimedOut |= waited.complete(null));
    return waited;
  }

  /**
   * Returns the session that fits the editor's present key, and moves the editor there if it is in
   * another.
   */
  EditorSession select() {
    if (left) {
      throw new Failure("the editor has shut down");
    }
    EditorSession old = session;
    EditorKey key = files.applyTo(EditorKey.of(client, initialize, folders, configuration));
    editor.isAlone |= key.promptsForVulncheck();
    boolean stays = old != null && isUnshared && old.key().equals(key);
    session =
        stays ? requireNonNull(old) : editor.isAlone ? sessions.unshared(key) : sessions.get(key);
    isUnshared = editor.isAlone;
    if (!session.equals(old)) {
      session.join(editor);
      if (old != null) {
        old.leave(editor);
      }
    }
    return requireNonNull(session);
  }

  EditorSession session() {
    return session == null || left ? select() : session;
  }

  boolean hasSession() {
    return session != null && !left;
  }

  void leave() {
    if (session != null && !left) {
      sessions.quit(session, editor);
    }
    left = true;
  }

  private void addFolder(JsonNode folder) {
    if (folders.size() == MAX_FOLDERS) {
      throw new Failure("an editor may have at most " + MAX_FOLDERS + " folders");
    }
    if (View.pathOf(folder) != null && folders.stream().noneMatch(uri -> isSame(uri, folder))) {
      folders.add(folder.path("uri").asText());
    }
  }

  private static boolean isSame(String uri, JsonNode folder) {
    return Objects.equals(FileUris.toPath(uri), View.pathOf(folder));
  }

  private static Map<String, JsonNode> settingsIn(JsonNode answer, List<String> scopes) {
    Map<String, JsonNode> settings = new HashMap<>();
    for (int i = 0; i < scopes.size(); i++) {
      // Simple clients answer with one item, however many are asked for.
      JsonNode item = answer.path(i < answer.size() ? i : 0);
      if (item.isObject() && !item.isEmpty()) {
        settings.put(scopes.get(i), item);
      }
    }
    return settings;
  }
}
