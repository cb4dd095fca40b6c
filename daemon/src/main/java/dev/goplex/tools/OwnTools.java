package dev.goplex.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.edits.Edit;
import dev.goplex.edits.Offers;
import dev.goplex.engine.LspLink;
import dev.goplex.gotools.Call;
import dev.goplex.gotools.GoTool;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.AgentSession;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.Packages;
import dev.goplex.session.Question;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.DeclaredNames;
import dev.goplex.symbols.Program;
import dev.goplex.wire.McpOpening;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs goplex's own tools. They block while gopls answers, so they have a few threads to
 * themselves.
 */
final class OwnTools {
  private static final int THREADS = 4;

  private final Loop loop;
  private final Log log;
  private final AgentSessions sessions;
  private final Offers offers = new Offers();
  private final DeclaredNames names = new DeclaredNames();
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Loop.threads("tool"));

  OwnTools(Loop loop, Log log, AgentSessions sessions) {
    this.loop = loop;
    this.log = log;
    this.sessions = sessions;
    threads.allowCoreThreadTimeOut(true);
  }

  static Optional<GoTool> named(String name) {
    return GoTool.all().stream().filter(tool -> tool.name.equals(name)).findFirst();
  }

  static List<ObjectNode> describeAll() {
    return GoTool.all().stream()
        .map(
            tool ->
                tool.describe()
                    .<ObjectNode>set(
                        "annotations", GoplsTools.hints(tool.kind != GoTool.Kind.WRITES, false)))
        .toList();
  }

  CompletableFuture<byte[]> run(GoTool tool, ToolCall call, SessionKey key, ObjectNode arguments) {
    tool.check(arguments);
    return tool.kind == GoTool.Kind.WRITES
        ? write(tool, call, arguments)
        : ask(tool, call, key, arguments, "");
  }

  /** The edit is written outside any question, which could be asked twice. */
  private CompletableFuture<byte[]> write(GoTool tool, ToolCall call, ObjectNode arguments) {
    return loop.offload(() -> offers.apply(arguments.path("edit").asText().strip()))
        .thenCompose(
            edit -> {
              List<Path> files = edit.changes().stream().map(Edit.Change::file).toList();
              String wrote =
                  "Wrote "
                      + files.stream()
                          .map(file -> edit.workspace().root().relativize(file).toString())
                          .collect(joining(", "))
                      + ".\n";
              log.event("go_apply wrote " + files);
              return loop.offload(() -> Route.find(call.client(), List.of(files.get(0).toString())))
                  .thenCompose(
                      route ->
                          ask(
                              tool,
                              call,
                              route.key(),
                              arguments.deepCopy().set("files", Json.array(files)),
                              wrote))
                  .exceptionally(
                      error ->
                          McpOpening.toolResult(
                              wrote + "Their diagnostics are unknown: " + log.explain(error),
                              false));
            });
  }

  /** A call about a file behind a build tag goes to the session of a client that has the tag. */
  private CompletableFuture<byte[]> ask(
      GoTool tool, ToolCall call, SessionKey key, ObjectNode arguments, String preamble) {
    sessions.get(call.client(), key);
    return askIn(tool, call, key, arguments, preamble)
        .exceptionallyCompose(
            error ->
                Failure.cause(error) instanceof Program.NeedsTags needed
                    ? askIn(tool, call, key.withGoFlags(needed.goFlags), arguments, preamble)
                    : failedFuture(error));
  }

  private CompletableFuture<byte[]> askIn(
      GoTool tool, ToolCall call, SessionKey key, ObjectNode arguments, String preamble) {
    Function<Boolean, CompletableFuture<byte[]>> attempt =
        ownLink -> {
          AgentSession session = sessions.borrow(key);
          Instant begun = Instant.now();
          Question.Asker asker =
              (link, cancellation) ->
                  loop.offload(
                      threads,
                      () -> {
                        Call running =
                            new Call(
                                new Program(
                                    key,
                                    new Blocking(session, link, cancellation, ownLink),
                                    names,
                                    begun),
                                arguments,
                                offers);
                        tool.run(running);
                        return McpOpening.toolResult(preamble + running.answer(), false);
                      });
          String identity =
              tool.kind == GoTool.Kind.CACHED && !ownLink
                  ? tool.name + new String(Json.bytes(arguments), UTF_8)
                  : null;
          return session.ask(
              new Question(
                  identity,
                  List.of(),
                  ownLink ? Question.Need.OWN_LINK : Question.Need.NOTHING,
                  asker),
              call.cancellation(),
              call.progress());
        };
    return attempt
        .apply(tool.kind == GoTool.Kind.OWN_LINK)
        .exceptionallyCompose(
            error ->
                Failure.cause(error) instanceof Program.NeedsOwnLink
                    ? attempt.apply(true)
                    : failedFuture(error))
        // What gopls says against a request of ours is no fault in the client's.
        .exceptionallyCompose(
            error ->
                failedFuture(
                    Failure.cause(error) instanceof RpcError said
                        ? new Failure("gopls: " + said.getMessage())
                        : error));
  }

  private final class Blocking implements Program.Backend {
    private final AgentSession session;
    private final LspLink link;
    private final Cancellation cancellation;
    private final boolean own;

    Blocking(AgentSession session, LspLink link, Cancellation cancellation, boolean own) {
      this.session = session;
      this.link = link;
      this.cancellation = cancellation;
      this.own = own;
    }

    @Override
    public JsonNode request(String method, JsonNode params) {
      byte[] json = Json.bytes(params);
      return Json.parse(await(() -> link.request(method, json, cancellation)));
    }

    @Override
    public void tell(String method, JsonNode params) {
      loop.post(() -> link.tell(method, params));
    }

    @Override
    public Packages packages() {
      return await(session::packages);
    }

    @Override
    public boolean isOwn() {
      return own;
    }

    private <T> T await(Supplier<CompletableFuture<T>> work) {
      try {
        return loop.await(
            () ->
                cancellation.isCancelled()
                    ? failedFuture(new Failure("the call was cancelled"))
                    : work.get());
      } catch (CompletionException e) {
        throw Failure.cause(e) instanceof Failure failure ? failure : e;
      }
    }
  }
}
