package dev.goplex.session;

import dev.goplex.client.ClientContext;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.Workspace;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The agents' sessions, each made when it is first needed. */
public final class AgentSessions {
  /**
   * A workspace with a client's own environment and options. An origin leads to a new session key
   * only when the settings change.
   */
  private record Origin(Workspace workspace, BuildEnvironment build, Map<String, String> options) {}

  /**
   * How long an idle borrowed session stays open. Related calls often follow each other, and each
   * would otherwise load the same build again.
   */
  private static final Duration BORROWED_LIFE = Duration.ofSeconds(30);

  private final Services services;
  private final Set<SessionKey> borrowed = new HashSet<>();
  private final Map<SessionKey, AgentSession> sessions = new LinkedHashMap<>();
  private final Map<Origin, SessionKey> lastKeys = new HashMap<>();

  public AgentSessions(Services services) {
    this.services = services;
  }

  /**
   * A client's session. If changed settings have led the client to a new session, the old one is
   * closed once it is idle and no other client needs it.
   */
  public AgentSession get(ClientContext client, SessionKey key) {
    AgentSession session = open(key);
    SessionKey old =
        lastKeys.put(new Origin(key.workspace(), client.build(), client.options()), key);
    if (old != null && !old.equals(key)) {
      closeUnwanted();
    }
    return session;
  }

  /**
   * A session that one call needs. Unless it is also some client's own session, it is closed soon
   * after its last use.
   */
  public AgentSession borrow(SessionKey key) {
    borrowed.add(key);
    return open(key);
  }

  /** What the sessions work with. */
  public Services services() {
    return services;
  }

  private AgentSession open(SessionKey key) {
    services.loop().check();
    return sessions.computeIfAbsent(
        key, first -> new AgentSession(services, key, borrowed.contains(key), () -> forget(key)));
  }

  /** Reloads the sessions that have lost their engine. */
  public void warmUp() {
    List.copyOf(sessions.values()).forEach(AgentSession::warmUp);
  }

  public List<Session> all() {
    closeUnwanted();
    return List.copyOf(sessions.values());
  }

  private void closeUnwanted() {
    Set<SessionKey> wanted = Set.copyOf(lastKeys.values());
    Map.copyOf(sessions)
        .forEach(
            (key, session) -> {
              Duration life = borrowed.contains(key) ? BORROWED_LIFE : Duration.ZERO;
              if (!wanted.contains(key) && session.idleTime().compareTo(life) > 0) {
                session.close();
              }
            });
  }

  private void forget(SessionKey key) {
    sessions.remove(key);
    borrowed.remove(key);
    lastKeys.values().removeIf(key::equals);
  }
}
