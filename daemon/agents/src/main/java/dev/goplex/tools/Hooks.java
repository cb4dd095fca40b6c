package dev.goplex.tools;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.checks.ConversationBaseline;
import dev.goplex.checks.NewErrorReporter;
import dev.goplex.client.ClientContext;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.ToolAnswer;
import dev.goplex.watch.GoHeader;
import dev.goplex.wire.Hook;
import dev.goplex.wire.JsonRpc;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Serves {@code goplex hook}. An error counts as reported only once the hook confirms that it has
 * printed the error.
 */
final class Hooks {
  private static final int MAX_ID_CHARS = 1000;

  private final Loop loop;
  private final CallRunner runner;
  private final NewErrorReporter reporter;

  /** The conversations whose preexisting errors are still being recorded. */
  private final Map<String, CompletableFuture<?>> pendingBaselines = new HashMap<>();

  /**
   * For each hook client, the action to run when it confirms that it has printed its report. The
   * keys are weak, so a hook that never confirms is forgotten.
   */
  private final Map<ClientContext, Runnable> awaitingConfirmation = new WeakHashMap<>();

  Hooks(Loop loop, CallRunner runner, Path folder) {
    this.loop = loop;
    this.runner = runner;
    reporter = new NewErrorReporter(folder);
  }

  CompletableFuture<ObjectNode> serve(ClientContext client, JsonNode params) {
    NewErrorReporter.Listener listener =
        new NewErrorReporter.Listener(id(params, "conversation"), id(params, "agent"));
    return switch (params.path("step").asText()) {
      case Hook.BEGIN -> begin(client, listener).thenApply(begun -> Json.object());
      case Hook.CHECK ->
          pendingBaselines
              .getOrDefault(listener.conversation(), completedFuture(null))
              .handle((noted, error) -> listener)
              .thenCompose(noted -> check(client, listener, params.path("file").asText()));
      case Hook.TOLD ->
          loop.offload(
                  Executors.callable(
                      requireNonNullElse(awaitingConfirmation.remove(client), () -> {})))
              .thenApply(stored -> Json.object());
      default -> throw new RpcError(JsonRpc.INVALID_PARAMS, "a hook needs a \"step\"");
    };
  }

  /** Completes once the files have been read. Their errors are worked out afterwards. */
  private CompletableFuture<?> begin(ClientContext client, NewErrorReporter.Listener listener) {
    if (pendingBaselines.containsKey(listener.conversation())) {
      return completedFuture(null);
    }
    CompletableFuture<Optional<ConversationBaseline>> read =
        runner
            .modulesOf(client)
            .thenCompose(
                modules ->
                    loop.offload(
                        () ->
                            reporter.knows(listener)
                                ? Optional.<ConversationBaseline>empty()
                                : Optional.of(new ConversationBaseline(modules))));
    CompletableFuture<?> noted =
        read.thenCompose(
            start ->
                start.isEmpty()
                    ? completedFuture(new byte[0])
                    : run(
                        client,
                        List.of(),
                        (codebase, route, arguments) -> {
                          reporter.begin(listener, codebase, route, start.get());
                          return ToolAnswer.of("");
                        }));
    pendingBaselines.put(listener.conversation(), noted);
    noted.whenComplete((done, error) -> pendingBaselines.remove(listener.conversation()));
    return read;
  }

  private CompletableFuture<ObjectNode> check(
      ClientContext client, NewErrorReporter.Listener listener, String edited) {
    AtomicReference<NewErrorReporter.News> found =
        new AtomicReference<>(new NewErrorReporter.News("", () -> {}));
    return runner
        .modulesOf(client)
        .thenCompose(
            modules -> loop.offload(() -> namedFiles(client, listener, modules.top(), edited)))
        .thenCompose(
            files ->
                run(
                    client,
                    files,
                    (codebase, route, arguments) -> {
                      found.set(reporter.check(listener, codebase, route));
                      return ToolAnswer.of("");
                    }))
        .thenCompose(done -> deliver(client, requireNonNull(found.get())));
  }

  /** No hook confirms an empty text, so that counts as told at once. */
  private CompletableFuture<ObjectNode> deliver(ClientContext client, NewErrorReporter.News news) {
    ObjectNode reply = Json.object("text", news.text());
    if (news.text().isEmpty()) {
      return loop.offload(Executors.callable(news.onTold(), reply));
    }
    awaitingConfirmation.put(client, news.onTold());
    return completedFuture(reply);
  }

  /**
   * The files that a check must name. A file that some builds leave out is named when it has just
   * been edited, and for as long as it has errors.
   */
  private List<Path> namedFiles(
      ClientContext client, NewErrorReporter.Listener listener, Path top, String edited) {
    Stream<Path> file =
        Stream.of(edited)
            .filter(name -> name.endsWith(".go") && name.indexOf('\0') < 0)
            .map(name -> RealPaths.ofSource(client.folder().resolve(name)))
            .filter(path -> path.startsWith(top) && path.toFile().isFile())
            .filter(
                path ->
                    StreamSupport.stream(top.relativize(path).spliterator(), false)
                        .noneMatch(name -> WorkspaceFinder.isIgnoredFolder(name.toString())))
            .filter(path -> !GoHeader.read(path).describe(path).isInEveryBuild());
    return Stream.concat(file, reporter.filesWithErrors(listener, top).stream())
        .distinct()
        .toList();
  }

  /**
   * Runs a job that is never cancelled. If the hook stops waiting, the work goes on, so that the
   * next hook finds it done.
   */
  private CompletableFuture<byte[]> run(
      ClientContext client, List<Path> files, CallRunner.Body body) {
    ToolCall call =
        new ToolCall(
            client, "hook", Json.object("files", files), new Cancellation(), message -> {});
    return runner.run(new CallRunner.Job(call, body, false), route -> {});
  }

  private static String id(JsonNode params, String name) {
    String id = params.path(name).asText();
    if (id.length() > MAX_ID_CHARS) {
      throw new RpcError(
          JsonRpc.INVALID_PARAMS,
          "\"" + name + "\" is longer than the limit of " + MAX_ID_CHARS + " characters");
    }
    return id;
  }
}
