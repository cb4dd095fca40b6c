package dev.goplex.session;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** A {@link Lease} in the hands of a call's own thread. Its methods block. */
public final class HeldLink implements AutoCloseable {
  private final CallSessions call;
  private final LspLink link;
  private final Lease lease;

  HeldLink(CallSessions call, Lease lease) {
    this.call = call;
    this.link = lease.link;
    this.lease = lease;
  }

  public JsonNode request(String method, JsonNode params) {
    byte[] json = Json.bytes(params);
    return Json.parse(call.await(() -> link.request(method, json, call.cancellation)));
  }

  /** Calls one of gopls's MCP tools. */
  public ToolAnswer callTool(String name, ObjectNode arguments) {
    ObjectNode params = Json.object("name", name, "arguments", arguments);
    // The tools use a separate connection, so a tool call could overtake earlier LSP messages. Wait
    // until gopls has applied those.
    return new ToolAnswer(
        call.await(
            () ->
                GoplsWorkarounds.awaitPackages(link)
                    .thenCompose(
                        loaded -> link.tools().request("tools/call", params, call.cancellation))));
  }

  /** Shows gopls a text in place of a file. No other question may be using the link. */
  public void open(Path file, String text) {
    call.loop.post(() -> lease.open(file, text));
  }

  /**
   * The diagnostics that gopls publishes for a file's build. The link must be one that is thrown
   * away.
   */
  public Map<Path, JsonNode> diagnose(Path file) {
    Map<Path, JsonNode> published = new TreeMap<>();
    LspLink.Handler collector =
        new LspLink.Handler() {
          @Override
          public void notification(String method, Envelope message) {
            if (method.equals("textDocument/publishDiagnostics")) {
              JsonNode params = Json.member(message, "params");
              Optional.ofNullable(FileUris.toPath(params.path("uri").asText()))
                  .ifPresent(path -> published.put(path, params.path("diagnostics")));
            }
          }

          @Override
          public CompletableFuture<JsonNode> request(String method, JsonNode params) {
            return LspLink.DEAF.request(method, params);
          }
        };
    byte[] command =
        Json.bytes(
            Json.object(
                "command",
                "gopls.diagnose_files",
                "arguments",
                List.of(Json.object("Files", List.of(FileUris.of(file))))));
    return call.await(
        () -> {
          link.handleWith(collector);
          return link.request("workspace/executeCommand", command, call.cancellation)
              .thenApply(done -> new TreeMap<>(published));
        });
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
    call.loop.post(
        () -> {
          if (link.isOpen()) {
            link.engine().markServed();
          }
          lease.close();
        });
  }
}
