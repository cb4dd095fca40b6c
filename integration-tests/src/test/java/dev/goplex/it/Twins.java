package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionTimeoutException;

/**
 * One editor twice over: through goplex, and on a private gopls. Both do the same, except that only
 * the private gopls is told of changes on disk.
 */
final class Twins {
  /**
   * Time budgets and the scan of the module cache make completions depend on the clock, so both are
   * off.
   */
  private static final EditorKind KIND =
      EditorKind.quick()
          .withOption("completionBudget", "0s")
          .withOption("completeUnimported", false);

  /** gopls gathers these answers in maps, so their order differs from one call to the next. */
  private static final Set<String> UNORDERED =
      Set.of("textDocument/rename", "textDocument/documentHighlight", "workspace/symbol");

  /**
   * Some commands name one of gopls's views, by a number that counts those of its whole process.
   */
  private static final Pattern VIEW_ID = Pattern.compile("(\"arguments\":\\[)\"\\d+\"");

  private final Editor shared;
  private final Editor alone;

  Twins(Sandbox sandbox, Folder module) {
    shared = sandbox.editor(sandbox.lsp().in(module).withoutExtras(), KIND);
    alone =
        sandbox.editor(
            sandbox.privateGopls().in(module).with("GODEBUG", "goindex=0"),
            KIND.withOption("verboseWorkDoneProgress", true));
    awaitSettled();
  }

  /** Either editor, to read its documents from. */
  Editor documents() {
    return alone;
  }

  void both(Consumer<Editor> action) {
    action.accept(shared);
    action.accept(alone);
  }

  /** A private gopls leaves a new file undiagnosed if the next message comes too soon. */
  void open(String file, String text, int version) {
    both(editor -> editor.open(file, text, version));
    awaitSettled();
  }

  /** Tells the private gopls that a file was created (1), changed (2) or deleted (3). */
  void announce(String file, int type) {
    alone.notify(
        "workspace/didChangeWatchedFiles",
        Json.object("changes", List.of(Json.object("uri", alone.uri(file), "type", type))));
  }

  /**
   * Sends a request to both.
   *
   * @return waits for the replies, and fails unless they are equal
   */
  Runnable ask(String method, JsonNode params) {
    int ours = shared.submit(method, params);
    int theirs = alone.submit(method, params);
    return () ->
        assertThat(outcome(method, shared.reply(ours)))
            .as("the answer to %s %s", method, params)
            .isEqualTo(outcome(method, alone.reply(theirs)));
  }

  /** Waits, asking goplex nothing, until it shows what the private gopls has settled on. */
  void awaitSameDiagnostics() {
    awaitSettled();
    Map<Path, String> expected = diagnostics(alone);
    try {
      Patience.await("diagnostics").until(() -> diagnostics(shared).equals(expected));
    } catch (ConditionTimeoutException e) {
      Map<Path, String> actual = diagnostics(shared);
      List<Path> agreed =
          actual.keySet().stream()
              .filter(file -> actual.get(file).equals(expected.get(file)))
              .toList();
      agreed.forEach(actual::remove);
      agreed.forEach(expected::remove);
      assertThat(actual).as("the settled diagnostics").isEqualTo(expected);
    }
  }

  /** gopls begins a progress report before it handles the next message, so a request sees all. */
  private void awaitSettled() {
    alone.request("test/barrier", Json.object());
    Patience.await("the private gopls to settle").until(() -> reports("begin") <= reports("end"));
  }

  private long reports(String kind) {
    return alone.received("$/progress").stream()
        .filter(report -> report.at("/value/kind").asText().equals(kind))
        .count();
  }

  /** An open document must have a report for its latest version, even an empty one. */
  private static Map<Path, String> diagnostics(Editor editor) {
    Map<Path, String> shown = new TreeMap<>();
    editor
        .diagnostics()
        .forEach(
            (file, report) -> {
              if (editor.isOpen(file)) {
                shown.put(
                    file, "version " + report.version() + " " + sorted(Json.of(report.items())));
              } else if (!report.isEmpty()) {
                shown.put(file, sorted(Json.of(report.items())).toString());
              }
            });
    return shown;
  }

  private static JsonNode outcome(String method, JsonNode reply) {
    JsonNode outcome = reply.has("error") ? reply.path("error") : reply.path("result");
    if (method.equals("textDocument/codeAction")) {
      return Json.parse(VIEW_ID.matcher(outcome.toString()).replaceAll("$1\"view\""));
    }
    return UNORDERED.contains(method) ? sorted(outcome) : outcome;
  }

  /** A copy with all arrays and fields in a fixed order. */
  private static JsonNode sorted(JsonNode node) {
    if (node.isArray()) {
      return Json.of(
          node.valueStream()
              .map(Twins::sorted)
              .sorted(Comparator.comparing(JsonNode::toString))
              .toList());
    }
    Map<String, JsonNode> fields = new TreeMap<>();
    node.forEachEntry((name, value) -> fields.put(name, sorted(value)));
    return node.isObject() ? Json.of(fields) : node;
  }
}
