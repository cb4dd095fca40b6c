package dev.goplex.tools;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.edits.Offers;
import dev.goplex.gotools.Check;
import dev.goplex.gotools.GoTool;
import dev.goplex.gotools.TestsOfChange;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.Route;
import dev.goplex.session.ToolAnswer;
import dev.goplex.settings.Option;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.Hook;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** Lists and runs tools, for clients of every transport. */
public final class Toolbox {
  private final Loop loop;
  private final Log log;
  private final Catalog catalog;
  private final CallRunner runner;
  private final OwnTools own;
  private final Hooks hooks;

  public Toolbox(Loop loop, Log log, Catalog catalog, AgentSessions sessions, StateFolder state) {
    this.loop = loop;
    this.log = log;
    this.catalog = catalog;
    this.runner = new CallRunner(loop, sessions);
    this.hooks = new Hooks(loop, runner, state.conversations());
    this.own = new OwnTools(loop, log, runner, new Offers(state.edits(), log::event));
  }

  /** The names of the tools that change files, which must never be called twice for one request. */
  public static List<String> writers() {
    return GoTool.all().stream()
        .filter(tool -> tool.kind == GoTool.Kind.WRITES)
        .map(tool -> tool.name)
        .toList();
  }

  /** Whether the list of tools is known, and has this name. */
  public boolean isListed(String name) {
    return catalog.has(name);
  }

  /** Starts to load a new client's workspace. */
  public void warmUp(ClientContext client) {
    runner.warmUp(client);
  }

  /** The JSON text of the {@code tools/list} result. */
  public CompletableFuture<byte[]> list(ClientContext client) {
    CompletableFuture<Map<String, String>> options =
        loop.offload(() -> client.settingsFor(client.folder()).options());
    return catalog
        .get(client.build(), message -> {})
        .thenCombine(
            options,
            (all, given) ->
                all.ofToolset(Option.TOOLSET.in(given)).hiding(Option.TOOLS.in(given)).json());
  }

  /**
   * The JSON text of the {@code tools/call} result. A failed run is a result too, so that the model
   * reads the reason; only a faulty request fails, with an {@link RpcError}.
   */
  public CompletableFuture<byte[]> call(ToolCall call) {
    return catalog
        .get(call.client().build(), call.progress())
        .thenCompose(
            all -> {
              checkListed(call, all);
              ToolCall typed =
                  new ToolCall(
                      call.client(),
                      call.name(),
                      ArgumentTypes.apply(all.schemaOf(call.name()), call.arguments()),
                      call.cancellation(),
                      call.progress());
              return run(
                  typed, route -> checkListed(call, all.hiding(Option.TOOLS.in(route.options()))));
            })
        .exceptionally(
            error -> {
              if (Failure.cause(error) instanceof RpcError faulty) {
                throw faulty;
              }
              return McpOpening.toolResult(log.explain(error), true);
            });
  }

  /** The value of the option {@code toolset} for a client. */
  public CompletableFuture<String> toolset(ClientContext client) {
    return loop.offload(() -> Option.TOOLSET.in(client.settingsFor(client.folder()).options()));
  }

  /** The result of {@link Hook#METHOD}. */
  public CompletableFuture<byte[]> hook(ClientContext client, JsonNode params) {
    return hooks.serve(client, params).thenApply(Json::bytes);
  }

  /** Completes when the work that hooks have begun and left is done. */
  public CompletableFuture<?> hooksDone() {
    return hooks.baselinesNoted();
  }

  /** The result of {@link Hook#CHECK_METHOD}, which no setting hides. */
  public CompletableFuture<byte[]> check(ToolCall call) {
    AtomicBoolean clean = new AtomicBoolean();
    return own.run(Check.telling(clean), call, route -> {})
        .handle(
            (json, error) ->
                error == null ? new ToolAnswer(json) : ToolAnswer.error(log.explain(error)))
        .thenApply(
            answer ->
                Json.bytes(
                    Json.object("text", answer.text(), "clean", clean.get() && !answer.isError())));
  }

  /** The result of {@link Hook#TESTS_METHOD}, which no setting hides. */
  public CompletableFuture<byte[]> tests(ToolCall call) {
    AtomicReference<ObjectNode> plan = new AtomicReference<>(Json.object());
    return own.run(TestsOfChange.planning(plan::set), call, route -> {})
        .thenApply(ToolAnswer::new)
        .thenApply(
            answer ->
                Json.bytes(
                    answer.isError()
                        ? Json.object("refusal", answer.text())
                        : requireNonNull(plan.get())));
  }

  private static void checkListed(ToolCall call, Catalog.Listing listing) {
    if (!listing.names().contains(call.name())) {
      throw new RpcError(
          JsonRpc.INVALID_PARAMS,
          "unknown tool \"%.100s\"; the tools are %s"
              .formatted(call.name(), String.join(", ", listing.names())));
    }
  }

  private CompletableFuture<byte[]> run(ToolCall call, Consumer<Route> check) {
    return OwnTools.named(call.name())
        .map(tool -> own.run(tool, call, check))
        .orElseGet(() -> runner.run(GoplsTools.job(call), check));
  }
}
