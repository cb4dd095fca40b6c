package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
final class TwinEditors {
  /**
   * Time budgets and the scan of the module cache make completions depend on the clock, so both are
   * off.
   */
  static final EditorKind KIND =
      EditorKind.quick()
          .withOption("codelenses", Json.object("test", true))
          .withOption("completionBudget", "0s")
          .withOption("completeUnimported", false);

  /** gopls gathers these answers in maps, so their order differs from one call to the next. */
  private static final Set<String> UNORDERED =
      Set.of("textDocument/rename", "textDocument/documentHighlight", "workspace/symbol");

  /**
   * Some commands name one of gopls's views, by a number that counts those of its whole process.
   */
  private static final Pattern VIEW_ID = Pattern.compile("(\"arguments\":\\[)\"\\d+\"");

  /**
   * Their results hold addresses or figures of one gopls process, or what it found in a limited
   * time.
   */
  private static final Set<String> OF_THE_PROCESS =
      Set.of(
          "gopls.doc",
          "gopls.list_known_packages",
          "gopls.mem_stats",
          "gopls.stop_profile",
          "gopls.views",
          "gopls.workspace_stats");

  private final Folder module;
  private final Editor shared;
  private final Editor alone;

  TwinEditors(Sandbox sandbox, Folder module) {
    this.module = module;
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

  /** The result of a request, on which both must agree. It is the private gopls's that is given. */
  JsonNode agreed(String method, JsonNode params) {
    JsonNode reply = alone.request(method, params);
    assertThat(outcome(method, shared.request(method, params)))
        .as("the answer to %s %s", method, params)
        .isEqualTo(outcome(method, reply));
    return reply.path("result");
  }

  /** The code actions for a range of a file, asked for with these diagnostics. */
  JsonNode actions(String file, JsonNode range, List<JsonNode> diagnostics) {
    return agreed(
        "textDocument/codeAction",
        alone
            .about(file)
            .setAll(
                Json.object("range", range, "context", Json.object("diagnostics", diagnostics))));
  }

  /** The diagnostics that goplex has sent for a file. */
  List<JsonNode> sentDiagnostics(String file) {
    return shared.diagnostics(file).items();
  }

  /**
   * Runs a command in both. They must get equal replies, equal edits and equally many documents to
   * show.
   *
   * @return the workspace edits, which are not applied yet
   */
  List<JsonNode> run(JsonNode command) {
    List<JsonNode> ours = effects(shared, command);
    List<JsonNode> theirs = effects(alone, command);
    assertThat(ours).as("the effects of %s", command).isEqualTo(theirs);
    return theirs.stream().map(effect -> effect.path("edit")).filter(JsonNode::isObject).toList();
  }

  /** Applies a workspace edit to the documents, which are opened if need be. */
  void apply(JsonNode edit) {
    for (JsonNode change : edit.path("documentChanges")) {
      if (change.has("edits")) {
        String file =
            module.root().relativize(Lsp.path(change.at("/textDocument/uri").asText())).toString();
        String old = alone.isOpen(file) || Files.exists(module.path(file)) ? alone.text(file) : "";
        String text = Lsp.edited(old, change.path("edits"));
        if (alone.isOpen(file)) {
          both(editor -> editor.change(file, text));
        } else {
          open(file, text, 1);
        }
      }
    }
  }

  /**
   * Reports an empty file that the editor has made. Both must be offered the same package clause.
   */
  void created(String file) {
    List<List<JsonNode>> offers = new ArrayList<>();
    both(
        editor -> {
          int before = editor.received("workspace/applyEdit").size();
          editor.notify(
              "workspace/didCreateFiles",
              Json.object("files", List.of(Json.object("uri", editor.uri(file)))));
          editor.request("workspace/symbol", Json.object("query", ""));
          offers.add(editor.received("workspace/applyEdit").stream().skip(before).toList());
        });
    assertThat(offers.get(0)).as("the edits for the new %s", file).isEqualTo(offers.get(1));
  }

  private static List<JsonNode> effects(Editor editor, JsonNode command) {
    int edits = editor.received("workspace/applyEdit").size();
    int shown = editor.received("window/showDocument").size();
    JsonNode reply = editor.request("workspace/executeCommand", command);
    JsonNode outcome = reply.has("error") ? reply.path("error") : reply.path("result");
    List<JsonNode> effects = new ArrayList<>();
    boolean varies =
        reply.has("result") && OF_THE_PROCESS.contains(command.path("command").asText());
    effects.add(varies ? Json.of("success") : sorted(outcome));
    editor.received("workspace/applyEdit").stream()
        .skip(edits)
        .map(TwinEditors::inOrderOfFiles)
        .forEach(effects::add);
    // gopls opens a web page after its reply, so only files are counted.
    effects.add(
        Json.of(
            editor.received("window/showDocument").stream()
                .skip(shown)
                .filter(each -> !each.path("external").asBoolean())
                .toList()));
    return effects;
  }

  private static JsonNode inOrderOfFiles(JsonNode request) {
    List<JsonNode> changes =
        request
            .at("/edit/documentChanges")
            .valueStream()
            .sorted(Comparator.comparing(change -> change.at("/textDocument/uri").asText()))
            .toList();
    return Json.object("edit", Json.object("documentChanges", changes));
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
              .map(TwinEditors::sorted)
              .sorted(Comparator.comparing(JsonNode::toString))
              .toList());
    }
    Map<String, JsonNode> fields = new TreeMap<>();
    node.forEachEntry((name, value) -> fields.put(name, sorted(value)));
    return node.isObject() ? Json.of(fields) : node;
  }
}
