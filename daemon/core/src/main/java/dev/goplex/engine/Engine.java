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
import java.net.UnixDomainSocketAddress;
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
 * One gopls process, from its start to its end. It keeps a lifeline: a session with no folder,
 * which holds gopls open, tells its tools and version, and shows whether it still answers.
 */
public final class Engine {

  private static final Duration PROBE_AFTER = Duration.ofSeconds(2);
  private static final Duration PROBE_LIMIT = Duration.ofSeconds(15);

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
    this.startedAt = loop.now();
    this.lastOpened = startedAt;
    dialer = new GoplsDialer(loop, this);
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
   * Completes when gopls serves; if it will not, the engine ends and this fails with the reason.
   */
  CompletableFuture<Engine> start() {
    return connect(true)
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

  /** A session that has had {@code initialize}, and gopls's answer to that. */
  public record Opened(LspLink link, JsonNode result) {}

  /**
   * Opens a session that has loaded nothing yet. gopls's MCP port has no authentication, so the
   * session is sealed: once our own tool link is open, every tool is turned off for later comers,
   * and a stranger who slipped in before that costs the engine its life, before it loads anything.
   */
  public CompletableFuture<Opened> open(ObjectNode initialize, boolean withTools) {
    return connect(withTools)
        .thenCompose(
            link ->
                link.request("initialize", sealed(initialize))
                    .thenCompose(
                        result -> refuseStrangers().thenApply(none -> new Opened(link, result)))
                    .whenComplete((opened, error) -> closeIfFailed(link, error)));
  }

  /** gopls settings that keep every MCP tool off, whatever {@code settings} says about them. */
  public ObjectNode sealedSettings(JsonNode settings) {
    ObjectNode sealed = settings instanceof ObjectNode given ? given.deepCopy() : Json.object();
    // gopls reads only the last part of a dotted name.
    sealed.properties().removeIf(setting -> setting.getKey().endsWith("mcpTools"));
    ObjectNode off = sealed.putObject("mcpTools");
    tools.forEach(tool -> off.put(tool.path("name").asText(), false));
    return sealed;
  }

  private ObjectNode sealed(ObjectNode initialize) {
    ObjectNode params = initialize.deepCopy();
    return params.set(
        "initializationOptions", sealedSettings(params.path("initializationOptions")));
  }

  private CompletableFuture<Void> refuseStrangers() {
    return loop.offload(() -> SocketTable.read().hasStrangerAt(process.toolAddress))
        .thenCompose(
            stranger -> {
              if (!stranger) {
                return completedFuture(null);
              }
              end("another user is connected to gopls's own port", false);
              return ended.thenCompose(CompletableFuture::failedFuture);
            });
  }

  private CompletableFuture<LspLink> connect(boolean withTools) {
    return dialer
        .dial(UnixDomainSocketAddress.of(process.socket))
        .thenApply(channel -> adopt(new LspLink(this, channel, log)))
        .thenCompose(link -> withTools ? attachTools(link) : completedFuture(link));
  }

  private LspLink adopt(LspLink link) {
    links.add(link);
    lastOpened = loop.now();
    link.ended()
        .thenRun(
            () -> {
              links.remove(link);
              endedLoads += link.hasLoaded() ? 1 : 0;
            });
    if (ended.isDone()) {
      link.end(ended.join());
    }
    return link;
  }

  private CompletableFuture<LspLink> attachTools(LspLink link) {
    return link.request("gopls/handshake", Json.object("serverID", "goplex"))
        .thenCompose(
            session ->
                dialer
                    .dial(process.toolAddress)
                    .thenCombine(
                        dialer.dial(process.toolAddress),
                        (stream, posts) -> new ToolLink(this, stream, posts))
                    .thenCompose(
                        toolLink -> {
                          link.attach(toolLink);
                          return toolLink.open(session.path("sessionID").asText());
                        }))
        .thenApply(opened -> link)
        .whenComplete((same, error) -> closeIfFailed(link, error));
  }

  /**
   * A link that nobody gets would keep the engine awake. The lifeline's failure ends the engine
   * instead.
   */
  private void closeIfFailed(LspLink link, @Nullable Throwable error) {
    if (error != null && !version.isEmpty()) {
      link.close();
    }
  }

  /**
   * Notes that a request is on its way. While any is, gopls must show now and then that it lives.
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
    ScheduledFuture<?> verdict = loop.after(PROBE_LIMIT, () -> end(hung, false));
    (lifeline == null ? links.iterator().next() : lifeline)
        .barrier()
        .whenComplete(
            (passed, error) -> {
              verdict.cancel(false);
              loop.after(PROBE_AFTER, this::probe);
            });
  }

  /** gopls has exited or hung up. */
  void lost() {
    end(
        () -> {
          String obituary = process.obituary();
          String tooOld = version.isEmpty() ? GoplsVersion.objection(gopls) : null;
          return tooOld != null ? tooOld : obituary;
        },
        false);
  }

  /** Ends gopls on purpose. */
  public CompletableFuture<EngineLost> stop(String reason) {
    end("gopls was stopped: " + reason, true);
    return ended;
  }

  private void end(String reason, boolean planned) {
    end(() -> reason, planned);
  }

  /** The one way out. The first cause is kept. */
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
              // Whoever asks again must find this engine gone, so the supervisor hears first.
              supervisor.accept(this, lost);
              ended.complete(lost);
              List.copyOf(links).forEach(link -> link.end(lost));
            });
  }

  /** Whether some request awaits gopls's answer. */
  public boolean isBusy() {
    return links.stream().anyMatch(LspLink::isWaiting);
  }

  /** Notes that a client got an answer: if gopls dies now, that is no crash loop. */
  public void markServed() {
    served = true;
  }

  /** Whether it holds no session, and has opened none for this long. */
  public boolean isUnusedFor(Duration time) {
    return !version.isEmpty() && links.size() <= 1 && loop.since(lastOpened).compareTo(time) >= 0;
  }

  /**
   * How many sessions have loaded something and ended. gopls keeps 10 to 25 MB of each for good.
   */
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

  public long pid() {
    return process.pid();
  }

  public String version() {
    return version;
  }
}
