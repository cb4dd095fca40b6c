package dev.goplex.tools;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.checks.ConversationBaseline;
import dev.goplex.checks.NewErrorReporter;
import dev.goplex.client.ClientContext;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.Route;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.watch.GoHeader;
import dev.goplex.wire.Hook;
import dev.goplex.wire.JsonRpc;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Serves {@code goplex hook}. An error counts as reported only once the hook confirms that it has
 * printed the error, and a listener's next hook waits for that. The hooks of one work tree check it
 * in turn, so that each sees what the last one left.
 */
final class Hooks {
  private static final int MAX_ID_CHARS = 1000;
  private static final int MAX_FILES = 1000;

  /** A hook that has not confirmed by then has given up. */
  private static final Duration CONFIRMATION = Duration.ofSeconds(3);

  private final Loop loop;
  private final CallRunner runner;
  private final NewErrorReporter reporter;

  /** The conversations whose preexisting errors are still being recorded. */
  private final Map<String, CompletableFuture<?>> pendingBaselines = new HashMap<>();

  /** For each listener and each work tree that has work, the end of the last piece. */
  private final Map<Object, CompletableFuture<?>> turns = new HashMap<>();

  /**
   * For each hook client, what happens when it confirms. The keys are weak, so a hook that never
   * does is forgotten.
   */
  private final Map<ClientContext, Supplier<CompletableFuture<?>>> awaitingConfirmation =
      new WeakHashMap<>();

  Hooks(Loop loop, CallRunner runner, Path folder) {
    this.loop = loop;
    this.runner = runner;
    reporter = new NewErrorReporter(folder);
  }

  CompletableFuture<ObjectNode> serve(ClientContext client, JsonNode params) {
    NewErrorReporter.Listener listener =
        new NewErrorReporter.Listener(id(params, "conversation"), id(params, "agent"));
    return switch (params.path("step").asText()) {
      case Hook.BEGIN ->
          begin(
                  client,
                  listener,
                  Instant.ofEpochMilli(params.path("waitsUntil").asLong(Long.MAX_VALUE)))
              .thenApply(begun -> Json.object());
      case Hook.CHECK ->
          pendingBaselines
              .getOrDefault(listener.conversation(), completedFuture(null))
              .handle((noted, error) -> listener)
              .thenCompose(noted -> tell(client, listener, params));
      case Hook.TOLD ->
          requireNonNullElse(awaitingConfirmation.remove(client), () -> completedFuture(null))
              .get()
              .thenApply(stored -> Json.object());
      default -> throw new RpcError(JsonRpc.INVALID_PARAMS, "a hook needs a \"step\"");
    };
  }

  /** Completes when the errors at the start of each conversation so far have been noted. */
  CompletableFuture<?> baselinesNoted() {
    return CompletableFuture.allOf(pendingBaselines.values().toArray(CompletableFuture<?>[]::new));
  }

  /** Completes once the files have been read. Their errors are worked out afterwards. */
  private CompletableFuture<?> begin(
      ClientContext client, NewErrorReporter.Listener listener, Instant waitsUntil) {
    if (pendingBaselines.containsKey(listener.conversation())) {
      return completedFuture(null);
    }
    CompletableFuture<Modules> modules = runner.modulesOf(client);
    CompletableFuture<Optional<ConversationBaseline>> read =
        modules.thenCompose(
            found ->
                loop.offload(
                    () ->
                        reporter.knows(listener)
                            ? Optional.<ConversationBaseline>empty()
                            : Optional.of(new ConversationBaseline(found, waitsUntil))));
    CompletableFuture<?> noted =
        read.thenCompose(
            start ->
                start.isEmpty()
                    ? completedFuture(new byte[0])
                    : run(
                        client,
                        modules.join(),
                        List.of(),
                        (codebase, route) ->
                            reporter.begin(listener, codebase, route, start.get())));
    pendingBaselines.put(listener.conversation(), noted);
    noted.whenComplete((done, error) -> pendingBaselines.remove(listener.conversation()));
    return read;
  }

  private CompletableFuture<ObjectNode> tell(
      ClientContext client, NewErrorReporter.Listener listener, JsonNode params) {
    CompletableFuture<ObjectNode> reply = new CompletableFuture<>();
    inTurn(
            listener,
            () ->
                check(client, listener, params)
                    .thenCompose(
                        news -> {
                          ObjectNode text = Json.object("text", news.text());
                          Supplier<CompletableFuture<?>> store =
                              () -> loop.offload(Executors.callable(news.onTold()));
                          if (news.text().isEmpty()) {
                            // No hook confirms an empty text.
                            return store.get().thenApply(stored -> reply.complete(text));
                          }
                          CompletableFuture<Object> confirmed = new CompletableFuture<>();
                          awaitingConfirmation.put(
                              client,
                              () ->
                                  store
                                      .get()
                                      .whenComplete((stored, error) -> confirmed.complete(true)));
                          reply.complete(text);
                          return CompletableFuture.anyOf(confirmed, loop.delay(CONFIRMATION))
                              .thenApply(ended -> true);
                        }))
        .exceptionally(reply::completeExceptionally);
    return reply;
  }

  private CompletableFuture<NewErrorReporter.News> check(
      ClientContext client, NewErrorReporter.Listener listener, JsonNode params) {
    AtomicReference<NewErrorReporter.News> found =
        new AtomicReference<>(new NewErrorReporter.News("", () -> {}));
    return runner
        .modulesOf(client)
        .thenCompose(
            modules ->
                loop.offload(() -> activityOf(client, params))
                    .thenCompose(
                        activity ->
                            loop.offload(() -> namedFiles(listener, modules.top(), activity))
                                .thenCompose(
                                    files ->
                                        run(
                                            client,
                                            modules,
                                            files,
                                            (codebase, route) ->
                                                reporter.check(
                                                    listener,
                                                    activity,
                                                    codebase,
                                                    route,
                                                    found::set)))))
        .thenApply(done -> requireNonNull(found.get()));
  }

  private static NewErrorReporter.Activity activityOf(ClientContext client, JsonNode params) {
    return new NewErrorReporter.Activity(
        Stream.concat(Stream.of(params.path("file")), params.path("files").valueStream())
            .limit(MAX_FILES)
            .map(JsonNode::asText)
            .filter(name -> !name.isEmpty() && name.indexOf('\0') < 0)
            .map(name -> RealPaths.ofSource(client.folder().resolve(name)))
            .collect(toSet()),
        params
            .path("mentions")
            .valueStream()
            .limit(MAX_FILES)
            .map(JsonNode::asText)
            .collect(toSet()));
  }

  /**
   * The files that a check must name. A file that some builds leave out is named when it has just
   * been edited, and for as long as it has errors.
   */
  private List<Path> namedFiles(
      NewErrorReporter.Listener listener, Path top, NewErrorReporter.Activity activity) {
    Stream<Path> edited =
        activity.files().stream()
            .sorted()
            .filter(
                path ->
                    path.toString().endsWith(".go")
                        && path.startsWith(top)
                        && path.toFile().isFile())
            .filter(
                path ->
                    StreamSupport.stream(top.relativize(path).spliterator(), false)
                        .noneMatch(name -> WorkspaceFinder.isIgnoredFolder(name.toString())))
            .filter(path -> !GoHeader.read(path).describe(path).isInEveryBuild());
    return Stream.concat(edited, reporter.filesWithErrors(listener, top).stream())
        .distinct()
        .toList();
  }

  /**
   * Runs a job that is never cancelled. If the hook stops waiting, the work goes on, so that the
   * next hook finds it done.
   */
  private CompletableFuture<byte[]> run(
      ClientContext client, Modules modules, List<Path> files, BiConsumer<Codebase, Route> work) {
    ToolCall call =
        new ToolCall(
            client, "hook", Json.object("files", files), new Cancellation(), message -> {});
    CallRunner.Body body =
        (codebase, route, arguments) -> {
          work.accept(codebase, route);
          return ToolAnswer.of("");
        };
    return loop.offload(modules::top)
        .thenCompose(
            top ->
                inTurn(top, () -> runner.run(new CallRunner.Job(call, body, false), route -> {})));
  }

  private <T> CompletableFuture<T> inTurn(Object owner, Supplier<CompletableFuture<T>> work) {
    CompletableFuture<T> done =
        turns
            .getOrDefault(owner, completedFuture(null))
            .handle((result, error) -> owner)
            .thenCompose(free -> work.get());
    turns.put(owner, done);
    done.whenComplete((result, error) -> turns.remove(owner, done));
    return done;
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
