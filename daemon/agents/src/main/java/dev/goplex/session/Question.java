package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.LspLink;
import dev.goplex.loop.Cancellation;
import dev.goplex.rpc.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Something that an agent wants to know of a session. It only reads, so it may be asked twice.
 *
 * @param identity equal for questions with equal answers; null if the answer is never reused
 * @param files the Go files that it names
 */
public record Question(@Nullable String identity, List<Path> files, Need need, Asker asker) {
  /** Asks nothing, but waits until the workspace is loaded. */
  public static final Question LOAD =
      new Question(null, List.of(), Need.NOTHING, (link, unused) -> completedFuture(new byte[0]));

  /**
   * A call of one of gopls's tools. {@code cacheable} if its answer holds while no file changes.
   */
  public static Question ofTool(
      String tool, ObjectNode arguments, List<Path> files, boolean cacheable) {
    ObjectNode params = Json.object("name", tool, "arguments", arguments);
    return new Question(
        cacheable ? new String(Json.bytes(params), UTF_8) + files : null,
        files,
        switch (tool) {
          case "go_diagnostics" -> Need.TYPE_CHECK;
          case "go_file_context", "go_package_api" -> Need.WHOLE_TREE;
          default -> Need.NOTHING;
        },
        (link, cancellation) ->
            link.engine().isPiped() && tool.equals("go_diagnostics")
                ? PublishedDiagnostics.ask(link, files, cancellation)
                : link.tools().request("tools/call", params, cancellation));
  }

  /** An LSP request whose answer holds while no file changes. */
  public static Question ofRequest(String method, JsonNode params) {
    byte[] json = Json.bytes(params);
    return new Question(
        method + new String(json, UTF_8),
        List.of(),
        method.equals("workspace/symbol") ? Need.WHOLE_TREE : Need.NOTHING,
        (link, cancellation) -> link.request(method, json, cancellation));
  }

  /** The compile errors of the workspace, with the analyzers' findings for these files. */
  public static Question ofDiagnostics(List<Path> files) {
    return ofTool(
        "go_diagnostics",
        files.isEmpty() ? Json.object() : Json.object("files", files),
        files,
        true);
  }

  /** What a question needs of gopls, beyond being up to date. */
  public enum Need {
    NOTHING,
    /**
     * The answer depends on files that the call does not read, so gopls must hold one version of
     * all.
     */
    WHOLE_TREE,
    /** As {@link #WHOLE_TREE}, and it is so much work that it waits for a turn. */
    TYPE_CHECK,
    /** In place of a shared load, one on which the call's pinned files can be shown. */
    PINNED,
    /**
     * The question opens documents of the build and closes them again, so no other question may use
     * the link meanwhile.
     */
    SOLE_USE,
    /**
     * The question changes the text of files of the build, on a load that is kept for such trials.
     */
    TRIAL,
    /** What the question does cannot be undone, so its link is thrown away afterwards. */
    OWN_LINK
  }

  /** Puts the question to a link that is up to date. */
  public interface Asker {
    /** Completes with the JSON text of a {@code tools/call} result. */
    CompletableFuture<byte[]> ask(LspLink link, Cancellation cancellation);
  }
}
