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
   * What a client brings to a workspace. Its key differs from time to time only as the settings do.
   */
  private record Origin(Workspace workspace, BuildEnvironment build, Map<String, String> options) {}

  /** Related calls often follow each other, and each would load the same other build again. */
  private static final Duration BORROWED_LIFE = Duration.ofSeconds(30);

  private final Services services;
  private final Set<SessionKey> borrowed = new HashSet<>();
  private final Map<SessionKey, AgentSession> sessions = new LinkedHashMap<>();
  private final Map<Origin, SessionKey> lastKeys = new HashMap<>();

  public AgentSessions(Services services) {
    this.services = services;
  }

  /** A client's session. One that its settings no longer lead to is closed once it is idle. */
  public AgentSession get(ClientContext client, SessionKey key) {
    AgentSession session = open(key);
    SessionKey old =
        lastKeys.put(new Origin(key.workspace(), client.build(), client.options()), key);
    if (old != null && !old.equals(key)) {
      closeUnwanted();
    }
    return session;
  }

  /** A session for one call. Unless it is some client's own, it is closed soon after. */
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

  /** Loads again those that have lost their engine. */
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
