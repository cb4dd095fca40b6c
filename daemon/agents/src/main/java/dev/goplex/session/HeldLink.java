package dev.goplex.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A {@link Lease} in the hands of a call's own thread. Its methods block. */
public final class HeldLink implements AutoCloseable {
  private final CallSessions call;
  private final LspLink link;
  private final Lease lease;

  /** Whether it stays until the attempt ends, whoever closes it before. */
  private boolean kept;

  private boolean held = true;

  HeldLink(CallSessions call, Lease lease) {
    this.call = call;
    this.link = lease.link;
    this.lease = lease;
  }

  public JsonNode request(String method, JsonNode params) {
    byte[] json = Json.bytes(params);
    return Json.parse(call.await(() -> link.request(method, json, call.cancellation)));
  }

  /** Sends several requests at once, and gives their results in order. */
  public List<JsonNode> requestEach(String method, List<? extends JsonNode> params) {
    List<byte[]> all = params.stream().map(Json::bytes).toList();
    return call
        .await(
            () -> {
              List<CompletableFuture<byte[]>> replies =
                  all.stream().map(json -> link.request(method, json, call.cancellation)).toList();
              return CompletableFuture.allOf(replies.toArray(CompletableFuture<?>[]::new))
                  .thenApply(done -> replies);
            })
        .stream()
        .map(reply -> Json.parse(reply.join()))
        .toList();
  }

  /** Calls one of gopls's MCP tools. */
  public ToolAnswer callTool(String name, ObjectNode arguments) {
    return ask(Question.ofTool(name, arguments, List.of(), false));
  }

  /** The errors of the link's build, as it has been shown. */
  public List<CompileError> errors() {
    ToolAnswer answer = callTool("go_diagnostics", Json.object());
    if (answer.isError()) {
      throw new Failure("gopls cannot check the build: " + answer.text());
    }
    return DiagnosticsText.errors(DiagnosticsText.parse(answer.text()));
  }

  /** Shows gopls a text in place of a file. No other question may be using the link. */
  public void open(Path file, String text) {
    open(file, Optional.of(text));
  }

  /** As {@link #open(Path, String)}; with no text, gopls is shown that the file is absent. */
  public void open(Path file, Optional<String> text) {
    call.loop.post(() -> lease.open(file, text));
  }

  /**
   * Asks once gopls has applied what was opened. Its tools use another connection, and could
   * overtake that.
   */
  ToolAnswer ask(Question question) {
    return new ToolAnswer(
        call.await(
            () ->
                GoplsWorkarounds.awaitPackages(link)
                    .thenCompose(loaded -> question.asker().ask(link, call.cancellation))));
  }

  /** If packages changed while gopls last listed them, has it list those of some files again. */
  void relistIfMixed(Set<Path> files) {
    call.loop.post(
        () ->
            files.stream()
                .filter(file -> lease.updates.isMixed())
                .flatMap(file -> Stream.ofNullable(file.getParent()))
                .distinct()
                .forEach(folder -> GoplsWorkarounds.relistFolder(link, folder)));
  }

  boolean isHeld() {
    return held;
  }

  void keep() {
    kept = true;
  }

  /**
   * The diagnostics that gopls publishes for a file's build. The link must be one that is thrown
   * away.
   */
  public Map<Path, JsonNode> diagnose(Path file) {
    Map<Path, JsonNode> published = new TreeMap<>();
    call.await(() -> link.diagnose(FileUris.of(file), call.cancellation))
        .forEach(
            (uri, diagnostics) ->
                Optional.ofNullable(FileUris.toPath(uri))
                    .ifPresent(path -> published.put(path, diagnostics)));
    return published;
  }

  /** Makes gopls load a file that is outside its build, if it can. */
  public void load(Path file) {
    try {
      request(
          "textDocument/documentHighlight",
          Json.object(
              "textDocument", Json.object("uri", FileUris.of(file)),
              "position", Json.object("line", 0, "character", 0)));
    } catch (RpcError nothingThere) {
      // gopls has looked for the file's package by then, which is all that was wanted.
    }
  }

  @Override
  public void close() {
    if (!kept) {
      giveBack();
    }
  }

  void giveBack() {
    held = false;
    call.loop.post(
        () -> {
          if (link.isOpen()) {
            link.engine().markServed();
          }
          lease.close();
        });
  }
}
