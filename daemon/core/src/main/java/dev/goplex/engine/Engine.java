package dev.goplex.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.access.SocketTable;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.toolchain.GoplsVersion;
import io.netty.util.concurrent.ScheduledFuture;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One gopls process, from its start to its end. The engine keeps one extra session with no folder,
 * the lifeline. The lifeline keeps gopls from exiting, provides the list of tools and the version,
 * and is used to check that gopls still answers.
 */
public final class Engine {

  private static final Duration PROBE_AFTER = Duration.ofSeconds(2);
  private static final Duration PROBE_LIMIT = Duration.ofSeconds(15);
  private static final Duration DRAIN_PERIOD = Duration.ofMillis(50);

  private final Loop loop;
  private final Log log;
  private final Path gopls;
  private final GoplsProcess process;
  private final GoplsDialer dialer;
  private final MemoryTrimmer trimmer;
  private final long startedAt;
  private final Set<LspLink> links = new LinkedHashSet<>();
  private final CompletableFuture<EngineLost> ended = new CompletableFuture<>();
  private final BiConsumer<Engine, EngineLost> supervisor;
  private @Nullable LspLink lifeline;
  private JsonNode tools = MissingNode.getInstance();
  private String version = "";
  private boolean alive = true;
  private boolean probing;
  private boolean served;
  private boolean draining;
  private boolean replays;
  private boolean hasTakenReplay;
  private long lastOpened;
  private int endedLoads;

  Engine(
      Loop loop,
      Log log,
      Path gopls,
      GoplsProcess process,
      BiConsumer<Engine, EngineLost> supervisor) {
    this.supervisor = supervisor;
    this.loop = loop;
    this.log = log;
    this.gopls = gopls;
    this.process = process;
    this.replays = process.replays;
    this.startedAt = loop.now();
    this.lastOpened = startedAt;
    dialer = new GoplsDialer(loop, this, process);
    trimmer =
        new MemoryTrimmer(
            loop,
            process.pid(),
            () ->
                lifeline == null
                    ? completedFuture(null)
                    : lifeline.command("gopls.mem_stats", Json.object()));
    process.onExit(() -> loop.post(this::lost));
  }

  /**
   * Completes when gopls is ready for requests. If gopls cannot start, the engine ends and the
   * future fails with the reason.
   */
  CompletableFuture<Engine> start() {
    return connect(Json.object(), true)
        .thenCompose(
            link -> {
              lifeline = link;
              return link.tools()
                  .request("tools/list", Json.object(), new Cancellation())
                  .thenCompose(
                      list -> {
                        tools = Json.parse(list).path("tools");
                        return link.request("initialize", sealed(Json.object()));
                      });
            })
        .thenApply(this::checkVersion)
        .exceptionallyCompose(
            error -> {
              end(log.explain(error), false);
              return ended.thenCompose(CompletableFuture::failedFuture);
            });
  }

  private Engine checkVersion(JsonNode initializeResult) {
    String build = initializeResult.path("serverInfo").path("version").asText("{}");
    version = Json.parse(build.getBytes(UTF_8)).path("Main").path("Version").asText();
    String objection = GoplsVersion.objection(gopls, version);
    if (objection != null) {
      throw new Failure(objection);
    }
    log.event("gopls " + version + " is running, pid " + pid());
    return this;
  }

  /** A link on which {@code initialize} has been sent, and gopls's result for that request. */
  public record Opened(LspLink link, JsonNode result) {}

  /**
   * Opens a session that has loaded nothing yet. gopls's MCP port has no authentication, so the
   * session is sealed: once the daemon's own tool link is open, every tool is turned off for later
   * connections. If another user connected before that, the engine is ended before the session
   * loads anything.
   */
  public CompletableFuture<Opened> open(ObjectNode initialize, boolean withTools) {
    return connect(initialize, withTools)
        .thenCompose(
            link ->
                link.request("initialize", sealed(initialize))
                    .thenCompose(
                        result ->
                            endIfOtherUserConnected().thenApply(none -> new Opened(link, result)))
                    .whenComplete((opened, error) -> closeIfFailed(link, error)));
  }

  /** gopls settings that keep every MCP tool off, whatever {@code settings} says about them. */
  public ObjectNode sealedSettings(JsonNode settings) {
    ObjectNode sealed = settings instanceof ObjectNode given ? given.deepCopy() : Json.object();
    // gopls reads only the last part of a dotted name, so "x.mcpTools" must be removed too.
    sealed.properties().removeIf(setting -> setting.getKey().endsWith("mcpTools"));
    // One session's memoryLimit would bind the whole process.
    sealed.properties().removeIf(setting -> setting.getKey().endsWith("memoryLimit"));
    ObjectNode off = sealed.putObject("mcpTools");
    tools.forEach(tool -> off.put(tool.path("name").asText(), false));
    return sealed;
  }

  private ObjectNode sealed(ObjectNode initialize) {
    ObjectNode params = initialize.deepCopy();
    return params.set(
        "initializationOptions", sealedSettings(params.path("initializationOptions")));
  }

  private CompletableFuture<Void> endIfOtherUserConnected() {
    InetSocketAddress port = process.toolAddress;
    return loop.offload(() -> port != null && SocketTable.read().hasStrangerAt(port))
        .thenCompose(
            stranger -> {
              if (!stranger) {
                return completedFuture(null);
              }
              end("another user is connected to gopls's own port", false);
              return ended.thenCompose(CompletableFuture::failedFuture);
            });
  }

  private CompletableFuture<LspLink> connect(JsonNode initialize, boolean withTools) {
    return dialer
        .openSession()
        .thenApply(channel -> adopt(new LspLink(this, channel, log)))
        .thenCompose(link -> withTools ? attachTools(link, initialize) : completedFuture(link));
  }

  private LspLink adopt(LspLink link) {
    links.add(link);
    lastOpened = loop.now();
    link.ended()
        .thenRun(
            () -> {
              links.remove(link);
              if (link.hasLoaded()) {
                endedLoads++;
                trimmer.expectGarbage();
              }
            });
    if (ended.isDone()) {
      link.end(ended.join());
    }
    return link;
  }

  private CompletableFuture<LspLink> attachTools(LspLink link, JsonNode initialize) {
    return dialer
        .attachTools(link, initialize)
        .thenApply(opened -> link)
        .whenComplete((same, error) -> closeIfFailed(link, error));
  }

  /**
   * Closes a link that failed to open, since an open link would keep the engine from counting as
   * unused. While the version is unknown the link is the lifeline, whose failure ends the whole
   * engine instead.
   */
  private void closeIfFailed(LspLink link, @Nullable Throwable error) {
    if (error != null && !version.isEmpty()) {
      link.close();
    }
  }

  /**
   * Notes that a request is being sent. While any request is pending, gopls is probed periodically,
   * and is ended if it does not answer a probe.
   */
  void expectAnswer() {
    loop.check();
    trimmer.used();
    if (!probing && alive) {
      probing = true;
      loop.after(PROBE_AFTER, this::probe);
    }
  }

  private void probe() {
    if (!isBusy()) {
      probing = false;
      return;
    }
    String hung = "gopls stopped answering for " + PROBE_LIMIT.toSeconds() + " s";
    ScheduledFuture<?> hangTimer = loop.after(PROBE_LIMIT, () -> end(hung, false));
    (lifeline == null ? links.iterator().next() : lifeline)
        .barrier()
        .whenComplete(
            (passed, error) -> {
              hangTimer.cancel(false);
              loop.after(PROBE_AFTER, this::probe);
            });
  }

  /** gopls has exited or hung up. */
  void lost() {
    end(
        () -> {
          String exitDescription = process.describeExit();
          String tooOld = version.isEmpty() ? GoplsVersion.objection(gopls) : null;
          return tooOld != null ? tooOld : exitDescription;
        },
        false);
  }

  /** Ends gopls on purpose. */
  public CompletableFuture<EngineLost> stop(String reason) {
    end("gopls was stopped: " + reason, true);
    return ended;
  }

  /**
   * Ends gopls at the first moment when no request is pending and the agents have closed their
   * links. Editors' sessions then move to the next engine by themselves.
   */
  void drain(String reason) {
    draining = true;
    if (!alive) {
      return;
    }
    if (isBusy() || links.stream().anyMatch(link -> link.hasTools() && !link.equals(lifeline))) {
      loop.after(DRAIN_PERIOD, () -> drain(reason));
    } else {
      stop(reason);
    }
  }

  /** Whether its MCP tools see only the disk, whatever a session has been shown. */
  public boolean isPiped() {
    return process.toolAddress == null;
  }

  /** Whether another engine has taken its place, so that it only finishes its work. */
  public boolean isDraining() {
    return draining;
  }

  /** Whether gopls is expected to take a {@link ListingReplay}, and so should wait for one. */
  public boolean takesReplays() {
    return replays;
  }

  /**
   * Notes whether gopls took a listing that was on offer. One that has never done so asks in a way
   * that goplex does not know, and would only be delayed by further offers.
   */
  public void noteReplay(ListingReplay.Fate fate) {
    hasTakenReplay |= fate == ListingReplay.Fate.TAKEN;
    if (replays && !hasTakenReplay && fate == ListingReplay.Fate.PASSED_OVER) {
      replays = false;
      log.event("gopls " + version + " took no listing from goplex, so it lists packages itself");
    }
  }

  private void end(String reason, boolean planned) {
    end(() -> reason, planned);
  }

  /** Ends the engine; every way of ending comes through here. Only the first cause is kept. */
  private void end(Callable<String> cause, boolean planned) {
    loop.check();
    if (!alive) {
      return;
    }
    alive = false;
    loop.offload(
            () -> {
              try {
                return cause.call();
              } finally {
                process.kill();
              }
            })
        .exceptionally(log::explain)
        .thenAccept(
            reason -> {
              log.event(reason + " (pid " + pid() + ")");
              log.counters.add(planned ? "engine/exit:planned" : "engine/exit:crash");
              EngineLost lost = new EngineLost(reason, planned);
              // The supervisor is told first, so that a request that is retried does not get this
              // engine again.
              supervisor.accept(this, lost);
              ended.complete(lost);
              List.copyOf(links).forEach(link -> link.end(lost));
            });
  }

  /** Whether some request awaits gopls's answer. */
  public boolean isBusy() {
    return links.stream().anyMatch(LspLink::isWaiting);
  }

  /**
   * Notes that a client got an answer. If gopls dies after that, the supervisor does not count a
   * failed start.
   */
  public void markServed() {
    served = true;
  }

  /** Whether the engine has no session besides the lifeline, and has opened none for this long. */
  public boolean isUnusedFor(Duration time) {
    return !version.isEmpty() && links.size() <= 1 && loop.since(lastOpened).compareTo(time) >= 0;
  }

  /** How many sessions have loaded something and ended. gopls never frees 10 to 25 MB of each. */
  public int endedLoads() {
    return endedLoads;
  }

  public Duration age() {
    return loop.since(startedAt);
  }

  boolean hasServed() {
    return served;
  }

  CompletableFuture<EngineLost> ended() {
    return ended;
  }

  public boolean isAlive() {
    return alive;
  }

  /** The {@code tools} array of gopls's own {@code tools/list}. */
  public JsonNode tools() {
    return tools;
  }

  /**
   * The number of a file's first line in gopls's {@code go_symbol_references}: 1 since v0.24, else
   * 0.
   */
  public int firstLineOfReferences() {
    // A build from source has no version, but go_workspace gained its argument in the same release.
    boolean takesDir =
        tools
            .valueStream()
            .anyMatch(
                tool ->
                    tool.path("name").asText().equals("go_workspace")
                        && tool.at("/inputSchema/properties").has("dir"));
    return GoplsVersion.minorOf(version) >= 24 || (GoplsVersion.minorOf(version) < 0 && takesDir)
        ? 1
        : 0;
  }

  public long pid() {
    return process.pid();
  }

  public String version() {
    return version;
  }
}
