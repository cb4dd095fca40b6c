package dev.goplex.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The agents' sessions, each made when it is first needed. */
public final class AgentSessions {
  private final Services services;
  private final Map<SessionKey, AgentSession> sessions = new LinkedHashMap<>();

  public AgentSessions(Services services) {
    this.services = services;
  }

  public AgentSession get(SessionKey key) {
    services.loop().check();
    return sessions.computeIfAbsent(
        key, first -> new AgentSession(services, key, () -> sessions.remove(key)));
  }

  /** Loads again those that have lost their engine. */
  public void warmUp() {
    List.copyOf(sessions.values()).forEach(AgentSession::warmUp);
  }

  public List<Session> all() {
    return List.copyOf(sessions.values());
  }
}
