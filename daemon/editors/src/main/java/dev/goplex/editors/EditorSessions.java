package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Failure;
import dev.goplex.session.Services;
import dev.goplex.session.Session;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The editors' sessions, each made when it is first needed. */
public final class EditorSessions {
  private static final int KEPT_GREETINGS = 8;

  private final Services services;
  private final Map<EditorKey, EditorSession> sessions = new LinkedHashMap<>();
  private final Set<EditorSession> unsharedSessions = new LinkedHashSet<>();
  private final Map<EditorKey, JsonNode> greetings = new LinkedHashMap<>();

  /**
   * The shared session that an editor quit most recently. It stays loaded without editors, because
   * that editor is often started again.
   */
  private @Nullable EditorSession keptLoaded;

  public EditorSessions(Services services) {
    this.services = services;
  }

  /**
   * gopls's answer to {@code initialize}. It comes from a temporary connection that loads nothing,
   * because the editor's session cannot be chosen until the editor has sent its settings.
   */
  public CompletableFuture<JsonNode> greeting(EditorKey key) {
    JsonNode known = greetings.get(key);
    if (known != null) {
      return completedFuture(known);
    }
    return askForGreeting(key)
        .exceptionallyCompose(
            error ->
                Failure.cause(error) instanceof EngineLost
                    ? askForGreeting(key)
                    : failedFuture(error));
  }

  public EditorSession get(EditorKey key) {
    services.loop().check();
    return sessions.computeIfAbsent(
        key,
        first ->
            new EditorSession(
                services, key, this::closeVacant, work -> runInSeparateSession(key, work)));
  }

  /** A new session that no other editor will be given. */
  public EditorSession unshared(EditorKey key) {
    EditorSession session =
        new EditorSession(
            services, key, this::closeVacant, work -> runInSeparateSession(key, work));
    unsharedSessions.add(session);
    return session;
  }

  /**
   * Cancels the operation behind one of an editor's progress tokens, in whichever session it runs.
   */
  public void cancelProgress(Editor editor, JsonNode token) {
    Stream.concat(sessions.values().stream(), unsharedSessions.stream())
        .forEach(session -> session.cancelProgress(editor, token));
  }

  /** Takes an editor that has quit out of its session. */
  public void quit(EditorSession session, Editor editor) {
    keptLoaded = unsharedSessions.contains(session) ? keptLoaded : session;
    session.leave(editor);
    closeVacant();
  }

  /** The sessions that have editors or work, or are still loaded. */
  public List<Session> all() {
    if (keptLoaded != null && keptLoaded.connection() == null) {
      keptLoaded = null;
      closeVacant();
    }
    return Stream.<Session>concat(sessions.values().stream(), unsharedSessions.stream()).toList();
  }

  private CompletableFuture<JsonNode> askForGreeting(EditorKey key) {
    return services
        .engines()
        .get(key.build())
        .thenCompose(engine -> engine.open(key.initialize(false), false))
        .thenApply(
            opened -> {
              opened.link().close();
              if (greetings.size() == KEPT_GREETINGS) {
                greetings.remove(greetings.keySet().iterator().next());
              }
              greetings.put(key, opened.result());
              return opened.result();
            });
  }

  /**
   * Runs one command in a new session, which closes afterwards. The editor does not join that
   * session, so it gets only the messages that its command causes.
   */
  private void runInSeparateSession(EditorKey key, Work work) {
    EditorSession session =
        new EditorSession(
            services,
            work.needsOwnEnvironment() ? key.in(work.editor.environment) : key,
            this::closeVacant,
            unused -> {});
    session.enqueueAndMarkUsed(work);
    unsharedSessions.add(session);
  }

  private void closeVacant() {
    for (EditorSession session : List.copyOf(unsharedSessions)) {
      if (session.isVacant()) {
        unsharedSessions.remove(session);
        session.close();
      }
    }
    for (EditorSession session : List.copyOf(sessions.values())) {
      if (session.isVacant() && !session.equals(keptLoaded)) {
        sessions.remove(session.key());
        session.close();
      }
    }
  }
}
