package dev.goplex.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The messages that goplex sends to gopls only for their side effects. Each names the test that
 * needs it.
 */
public final class GoplsWorkarounds {
  /** The go command ignores a file whose name begins with an underscore. */
  private static final String PHANTOM = "_goplex.go";

  private GoplsWorkarounds() {}

  /**
   * Completes when gopls has applied all changes, and has listed again the packages that they
   * invalidated. go_diagnostics would silently leave those out. See {@code
   * FollowingIT.aPackageWhoseImportsHaveChangedIsStillDiagnosed}.
   */
  public static CompletableFuture<LspLink> awaitPackages(LspLink link) {
    return link.command("gopls.packages", Json.object()).thenApply(packages -> link);
  }

  /**
   * Makes gopls list a folder's packages again, by opening and closing a file that does not exist.
   * It is opened as a template, so gopls looks for no package that holds it. See {@code
   * BuildChangeCases.embeddedFiles}.
   */
  public static void relistFolder(LspLink link, Path folder) {
    String uri = FileUris.of(folder.resolve(PHANTOM));
    link.tell(
        "textDocument/didOpen",
        Json.object(
            "textDocument",
            Json.object("uri", uri, "languageId", "gotmpl", "version", 1, "text", "")));
    link.tell("textDocument/didClose", Json.object("textDocument", Json.object("uri", uri)));
  }

  /**
   * The cheapest request that makes gopls load a file's package. See {@code
   * FollowingIT.changesOfPackagesCostNoLoad}.
   */
  public static CompletableFuture<JsonNode> loadPackageOf(LspLink link, String uri) {
    return link.command("gopls.list_imports", Json.object("URI", uri));
  }

  /**
   * A new test file makes gopls forget the package and load its test variant first. Other files are
   * answered from that variant until the rest is loaded, which this waits for. See {@code
   * UnsavedTextIT.aNewTestFileLendsItsPackageNoNames}.
   */
  public static void awaitWholeWorkspace(LspLink link) {
    link.command("gopls.workspace_stats", Json.object());
  }

  /**
   * gopls takes quick fixes from the diagnostics that it stored last. This makes gopls diagnose the
   * files again and store the result. gopls skips a file that is not Go, so a Go file beside it is
   * named in its place, which need not exist. See {@code
   * SharedStateIT.aQuickFixOutlastsAnotherEditorsTurnAndARestart}.
   */
  public static CompletableFuture<JsonNode> storeDiagnostics(LspLink link, List<String> uris) {
    return link.request("workspace/executeCommand", diagnoseFiles(uris));
  }

  /** The parameters of the command that {@link #storeDiagnostics} sends. */
  public static ObjectNode diagnoseFiles(List<String> uris) {
    List<String> goFiles =
        uris.stream()
            .map(
                uri ->
                    uri.endsWith(".go")
                        ? uri
                        : uri.substring(0, uri.lastIndexOf('/') + 1) + PHANTOM)
            .toList();
    return Json.object(
        "command", "gopls.diagnose_files", "arguments", List.of(Json.object("Files", goFiles)));
  }

  /**
   * Cancels the diagnostics pass that gopls has begun or is about to begin. Any file event does
   * that, so this reports a file that does not exist as deleted. The pass only costs time and
   * memory, so the effect shows in the benchmark and in no test.
   */
  public static void cancelDiagnosticsPass(LspLink link, Path root) {
    int deleted = 3;
    JsonNode event = Json.object("uri", FileUris.of(root.resolve(".goplex/none")), "type", deleted);
    link.tell("workspace/didChangeWatchedFiles", Json.object("changes", List.of(event)));
  }
}
