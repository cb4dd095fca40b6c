package dev.goplex.session;

import dev.goplex.client.ClientContext;
import dev.goplex.engine.Engine;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.Workspace;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The agents' sessions, each made when it is first needed. */
public final class AgentSessions {
  /**
   * A workspace with a client's own environment and options. An origin leads to a new session key
   * only when the settings change.
   */
  private record Origin(Workspace workspace, BuildEnvironment build, Map<String, String> options) {}

  /**
   * A session of another build with no load stays this long, in case its call is not done with it.
   */
  private static final Duration UNLOADED_LIFE = Duration.ofSeconds(10);

  /** When gopls is renewed, the workspaces that were used this recently are loaded at once. */
  private static final Duration RECENT = Duration.ofMinutes(1);

  private final Services services;
  private final LoadPool pool;
  private final Map<SessionKey, AgentSession> sessions = new LinkedHashMap<>();
  private final Map<Origin, SessionKey> lastKeys = new HashMap<>();

  /** {@code budget} is the first value of {@code memory-budget}, in bytes. */
  public AgentSessions(Services services, long budget) {
    this.services = services;
    pool = new LoadPool(services, budget);
  }

  /**
   * A client's session. If changed settings have led the client to a new session, the old one is
   * closed once it is idle and no other client needs it.
   */
  public AgentSession get(ClientContext client, SessionKey key) {
    return get(client, key, Purpose.Reason.AGENTS);
  }

  AgentSession get(ClientContext client, SessionKey key, Purpose.Reason reason) {
    AgentSession session = open(key, reason);
    SessionKey old =
        lastKeys.put(new Origin(key.workspace(), client.build(), client.options()), key);
    if (old != null && !old.equals(key)) {
      closeUnwanted();
    }
    return session;
  }

  /** A session for a reason of its own. Unless it is some client's, it goes with its last load. */
  AgentSession open(SessionKey key, Purpose.Reason reason) {
    services.loop().check();
    AgentSession session =
        sessions.computeIfAbsent(
            key, first -> new AgentSession(services, pool, key, reason, () -> forget(key)));
    session.wantedFor(reason);
    return session;
  }

  /**
   * The key to use for a part of another build: a session that has that part loaded, or else one
   * that will replace the sessions of other parts. So a build stays one load, however many
   * questions concern it.
   */
  SessionKey covering(SessionKey wanted) {
    List<SessionKey> loaded = loadedBuildsLike(wanted).toList();
    return loaded.stream()
        .filter(key -> key.part().covers(wanted.part()))
        .reduce((older, newer) -> newer)
        .orElseGet(
            () ->
                wanted.loading(
                    loaded.stream().map(SessionKey::part).reduce(wanted.part(), Part::plus)));
  }

  public LoadPool pool() {
    return pool;
  }

  /** What the sessions work with. */
  public Services services() {
    return services;
  }

  /** Reloads the sessions that have lost their engine. */
  public void warmUp() {
    List.copyOf(sessions.values()).forEach(AgentSession::reload);
  }

  /**
   * Moves from an engine that has been replaced to its successor. Running calls end where they are.
   */
  public void leave(Engine engine) {
    pool.leave(engine);
    List.copyOf(sessions.values()).stream()
        .filter(session -> session.idleTime().compareTo(RECENT) < 0)
        .forEach(AgentSession::reload);
  }

  /** The go commands that goplex is running. */
  public List<ProcessHandle> goCommands() {
    return sessions.values().stream().flatMap(AgentSession::goCommands).toList();
  }

  /** Ends every go command that goplex runs. The calls that wait for them are repeated. */
  public CompletableFuture<Void> cancelCommands() {
    return CompletableFuture.allOf(
        sessions.values().stream()
            .map(AgentSession::cancelCommands)
            .toArray(CompletableFuture<?>[]::new));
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
              if (!wanted.contains(key)
                  && !session.idleTime().isZero()
                  && !isKeptForLater(key, session)) {
                session.close();
              }
            });
  }

  private boolean isKeptForLater(SessionKey key, AgentSession session) {
    if (session.purpose() != Purpose.OTHER_BUILD) {
      return false;
    }
    boolean replaced =
        loadedBuildsLike(key)
            .anyMatch(other -> !other.equals(key) && other.part().covers(key.part()));
    return (session.hasLoads() && !replaced) || session.idleTime().compareTo(UNLOADED_LIFE) < 0;
  }

  /** The keys of the loaded sessions that differ from this one in their part at most. */
  private Stream<SessionKey> loadedBuildsLike(SessionKey key) {
    return sessions.entrySet().stream()
        .filter(one -> one.getKey().loading(key.part()).equals(key) && one.getValue().hasLoads())
        .map(Map.Entry::getKey);
  }

  private void forget(SessionKey key) {
    sessions.remove(key);

    lastKeys.values().removeIf(key::equals);
  }
}
