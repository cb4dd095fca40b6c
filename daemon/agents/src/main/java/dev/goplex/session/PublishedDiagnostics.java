package dev.goplex.session;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.LspLink;
import dev.goplex.loop.Cancellation;
import dev.goplex.rpc.Json;
import dev.goplex.watch.TreeFiles;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Answers {@code go_diagnostics} by LSP, for a link whose MCP tools cannot see its session. It has
 * no quick fixes.
 */
final class PublishedDiagnostics {
  /** For a file outside every folder gopls takes the session's one build. */
  private static final String ANY_FILE = "file:///none.go";

  private PublishedDiagnostics() {}

  /** The JSON text of the tool's result. */
  static CompletableFuture<byte[]> ask(LspLink link, List<Path> files, Cancellation cancellation) {
    CompletableFuture<Map<Path, List<Diagnostic>>> found =
        link.diagnose(ANY_FILE, cancellation).thenApply(PublishedDiagnostics::errorsOfSources);
    for (Path file : files) {
      byte[] document =
          Json.bytes(Json.object("textDocument", Json.object("uri", FileUris.of(file))));
      found =
          found.thenCompose(
              all ->
                  link.request("textDocument/diagnostic", document, cancellation)
                      .thenApply(
                          report -> {
                            all.put(file, read(file, Json.parse(report).path("items")).toList());
                            return all;
                          }));
    }
    return found.thenApply(
        all ->
            ToolAnswer.of(
                    DiagnosticsText.format(all.values().stream().flatMap(List::stream).toList()))
                .json());
  }

  private static Map<Path, List<Diagnostic>> errorsOfSources(Map<String, JsonNode> published) {
    Map<Path, List<Diagnostic>> errors = new TreeMap<>();
    published.forEach(
        (uri, diagnostics) -> {
          Path file = FileUris.toPath(uri);
          if (file != null && !TreeFiles.isModuleFile(file)) {
            errors.put(file, read(file, diagnostics).filter(Diagnostic::isError).toList());
          }
        });
    return errors;
  }

  private static Stream<Diagnostic> read(Path file, JsonNode diagnostics) {
    return diagnostics.valueStream().map(json -> Diagnostic.fromLsp(file, json));
  }
}
