package dev.goplex.engine;

import static java.util.concurrent.CompletableFuture.failedFuture;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.toolchain.BuildEnvironment;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * A daemon's engines, one for each pair of go binary and configuration folder among its clients.
 * The go binary matters because gopls runs the one on its PATH. The folder matters because gopls
 * reads Go's telemetry mode from there.
 */
public final class Engines {
  /** The error of whatever is asked after {@link #close}. */
  public static final String STOPPING = "the goplex daemon is stopping";

  private final Loop loop;
  private final Log log;
  private final Path gopls;
  private final Path socketFolder;
  private final BooleanSupplier crowded;
  private final Map<List<String>, Supervisor> supervisors = new LinkedHashMap<>();
  private boolean piped;
  private boolean closed;

  /** {@code crowded} blocks, and tells whether a new gopls will hold many workspaces. */
  public Engines(Loop loop, Log log, Path gopls, Path socketFolder, BooleanSupplier crowded) {
    this.crowded = crowded;
    this.loop = loop;
    this.log = log;
    this.gopls = gopls;
    this.socketFolder = socketFolder;
  }

  /**
   * For where no socket may be used: each session is then a gopls process of its own. Call it
   * first.
   */
  public void usePipes() {
    piped = true;
  }

  /** The engine for a build environment, started if need be. */
  public CompletableFuture<Engine> get(BuildEnvironment build) {
    loop.check();
    Path go = build.go();
    if (go == null) {
      return failedFuture(new Failure(BuildEnvironment.GO_MISSING));
    }
    if (closed) {
      return failedFuture(new Failure(STOPPING));
    }
    String configHome = build.variables().getOrDefault(BuildEnvironment.CONFIG_HOME, "");
    return supervisors
        .computeIfAbsent(
            List.of(go.toString(), configHome),
            key ->
                new Supervisor(
                    loop,
                    log,
                    gopls,
                    () ->
                        new GoplsProcess(
                            new GoplsCommand(gopls, go, configHome, socketFolder),
                            piped,
                            crowded.getAsBoolean(),
                            log)))
        .engine();
  }

  public List<Engine> running() {
    return supervisors.values().stream().flatMap(Supervisor::all).filter(Engine::isAlive).toList();
  }

  /**
   * Renews an engine without interrupting anyone: later requests get a new one, and the old one
   * ends once its work is done.
   */
  public void replace(Engine engine, String reason) {
    supervisors.values().forEach(supervisor -> supervisor.replace(engine, reason));
  }

  /** A private folder for short-lived files that gopls reads. */
  public Path folder() {
    return socketFolder;
  }

  /** Stops every engine. The next request starts a new one. */
  public CompletableFuture<Void> stop(String reason) {
    return CompletableFuture.allOf(
        supervisors.values().stream()
            .map(supervisor -> supervisor.stop(reason))
            .toArray(CompletableFuture<?>[]::new));
  }

  /**
   * Restarts the running engines, and resets the count of past crashes. Completes when the new
   * engines are ready.
   */
  public CompletableFuture<Void> renew(String reason) {
    List<Supervisor> active =
        supervisors.values().stream().filter(supervisor -> supervisor.current() != null).toList();
    return stop(reason)
        .thenCompose(
            stopped ->
                CompletableFuture.allOf(
                    active.stream()
                        .filter(supervisor -> !closed)
                        .map(Supervisor::engine)
                        .toArray(CompletableFuture<?>[]::new)));
  }

  /** Why gopls keeps failing to start; empty if it does not. */
  public Optional<String> trouble() {
    return supervisors.values().stream()
        .flatMap(supervisor -> supervisor.trouble().stream())
        .findFirst();
  }

  public boolean isClosed() {
    return closed;
  }

  /** Stops every engine for good. */
  public CompletableFuture<Void> close(String reason) {
    closed = true;
    return stop(reason);
  }
}
