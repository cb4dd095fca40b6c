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
  private final Set<EditorSession> apart = new LinkedHashSet<>();
  private final Map<EditorKey, JsonNode> greetings = new LinkedHashMap<>();

  /** Stays loaded without editors, because the last one to quit is often started again. */
  private @Nullable EditorSession spare;

  public EditorSessions(Services services) {
    this.services = services;
  }

  /**
   * gopls's answer to {@code initialize}. It comes from a connection that loads nothing, since the
   * editor's session is not known until the editor has told its settings.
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
        first -> new EditorSession(services, key, this::closeVacant, work -> runApart(key, work)));
  }

  /** A new session that no other editor will be given. */
  public EditorSession unshared(EditorKey key) {
    EditorSession session =
        new EditorSession(services, key, this::closeVacant, work -> runApart(key, work));
    apart.add(session);
    return session;
  }

  /** Cancels what an editor's report of progress is about, in whichever session that runs. */
  public void cancelProgress(Editor editor, JsonNode token) {
    Stream.concat(sessions.values().stream(), apart.stream())
        .forEach(session -> session.cancelProgress(editor, token));
  }

  /** Takes an editor that has quit out of its session. */
  public void quit(EditorSession session, Editor editor) {
    spare = apart.contains(session) ? spare : session;
    session.leave(editor);
    closeVacant();
  }

  /** Those that have editors, or are loaded. */
  public List<Session> all() {
    if (spare != null && spare.connection() == null) {
      spare = null;
      closeVacant();
    }
    return Stream.<Session>concat(sessions.values().stream(), apart.stream()).toList();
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

  /** The editor is no member of this session, so it gets only what its command causes. */
  private void runApart(EditorKey key, Work work) {
    EditorSession session =
        new EditorSession(
            services,
            work.needsOwnEnvironment() ? key.in(work.editor.environment) : key,
            this::closeVacant,
            unused -> {});
    session.use(work);
    apart.add(session);
  }

  private void closeVacant() {
    for (EditorSession session : List.copyOf(apart)) {
      if (session.isVacant()) {
        apart.remove(session);
        session.close();
      }
    }
    for (EditorSession session : List.copyOf(sessions.values())) {
      if (session.isVacant() && !session.equals(spare)) {
        sessions.remove(session.key());
        session.close();
      }
    }
  }
}
