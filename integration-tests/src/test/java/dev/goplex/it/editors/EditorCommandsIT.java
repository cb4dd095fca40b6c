package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.TwinEditors;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each of gopls's code lenses and commands does through goplex what it does on a private gopls. */
@EndToEnd
class EditorCommandsIT {
  private static final String SOURCE =
      """
      package a

      //go:generate true

      type Pair struct {
      \tLeft int
      }

      type Sized interface{ Size() int }

      func Sum(x int, unused int) int {
      \tpair := Pair{}
      \treturn x + pair.Left + F()
      }
      """;

  /** The commands that other tests run, or that need a network or the user's answers. */
  private static final Map<String, String> NOT_RUN_HERE =
      Map.of(
          "gopls.start_debugging", "refused",
          "gopls.run_govulncheck", "SharedStateIT",
          "gopls.vulncheck", "SharedStateIT",
          "gopls.check_upgrades", "SharedStateIT",
          "gopls.add_dependency", "network",
          "gopls.upgrade_dependency", "network",
          "gopls.go_get_package", "network");

  private final Set<String> run = new TreeSet<>();

  /** The greeting lists the commands; {@code gopls api-json} did so only up to v0.16. */
  @Test
  void everyCommandOfGoplsIsClassed(Sandbox sandbox, GoModule go) {
    String kinds =
        new Folder(Product.checkout())
            .read("daemon/editors/src/main/java/dev/goplex/editors/CommandKind.java");
    Stream<String> documented =
        Json.parse(sandbox.privateGopls("api-json").run().orFail().stdout())
            .path("Commands")
            .findValuesAsText("Command")
            .stream();

    assertThat(
            Stream.concat(
                documented,
                listed(sandbox.editor(sandbox.privateGopls().in(go), EditorKind.bare()))))
        .isNotEmpty()
        .allSatisfy(
            command ->
                assertThat(kinds)
                    .containsPattern("[\" ]" + command.replace("gopls.", "") + "[\" ]"));
  }

  @Test
  void everyLensAndCommandIsAsOnAPrivateGopls(Sandbox sandbox, GoModule go) {
    go.write("a/sum.go", SOURCE);
    go.write("a/a_test.go", "package a\n\nimport \"testing\"\n\nfunc TestF(t *testing.T) {}\n");
    TwinEditors editor = new TwinEditors(sandbox, go);
    Editor other = sandbox.editor(sandbox.lsp().in(go).withoutExtras(), TwinEditors.KIND);
    other.open("a/sum.go", "package a\n\nfunc Broken(\n");
    List<String> files = List.of("go.mod", "a/a_test.go", "a/sum.go");
    files.forEach(file -> editor.open(file, go.read(file), 7));

    List<JsonNode> commands = new ArrayList<>(byHand(editor.documents()));
    for (String file : files) {
      commands.addAll(
          editor
              .agreed("textDocument/codeLens", editor.documents().about(file))
              .findValues("command")
              .stream()
              .filter(JsonNode::isObject)
              .toList());
    }
    for (String selected :
        List.of(
            "Left int",
            "Sum",
            "unused",
            "Pair{}",
            "x + pair.Left",
            SOURCE.substring(SOURCE.indexOf("func Sum")))) {
      int start = SOURCE.indexOf(selected);
      editor
          .actions("a/sum.go", Lsp.range(SOURCE, start, start + selected.length()), List.of())
          .forEach(action -> commands.add(action.path("command")));
    }
    // The first of these gives the editor a session of its own, so they come last.
    commands.sort(
        Comparator.comparing(
            command ->
                command
                    .path("command")
                    .asText()
                    .matches(
                        "gopls.(assembly|doc|.*vuln.*|free_.*|gc_.*|reset_.*|split_.*|.*_profile)")));
    for (JsonNode command : commands) {
      String name = command.path("command").asText();
      if (!name.isEmpty()
          && !NOT_RUN_HERE.containsKey(name)
          && listed(editor.documents()).anyMatch(name::equals)
          && (run.add(name) || name.equals("gopls.apply_fix"))) {
        other.request("textDocument/hover", other.at("a/sum.go", "Broken"));
        editor.run(command);
      }
    }

    editor.awaitSameDiagnostics();
    assertThat(other.received("workspace/applyEdit")).isEmpty();
    assertThat(other.received("window/showDocument")).isEmpty();
    assertThat(listed(editor.documents()).filter(name -> !NOT_RUN_HERE.containsKey(name)))
        .isSubsetOf(run);
  }

  /** The commands that no lens or action offers here. */
  private static List<JsonNode> byHand(Editor editor) {
    JsonNode file = Json.object("URI", editor.uri("a/sum.go"));
    String mod = editor.uri("go.mod");
    int pair = SOURCE.indexOf("Pair");
    JsonNode type =
        Json.object("uri", editor.uri("a/sum.go"), "range", Lsp.range(SOURCE, pair, pair));
    return List.of(
        command("add_import", Json.object("URI", editor.uri("a/sum.go"), "ImportPath", "errors")),
        command("add_telemetry_counters", Json.object("Names", List.of(), "Values", List.of())),
        command("client_open_url", "https://ex.test"),
        command("diagnose_files", Json.object("Files", List.of(editor.uri("a/sum.go")))),
        command("edit_go_directive", Json.object("URI", mod, "Version", "1.21")),
        command("fetch_vulncheck_result", Json.object("URI", mod)),
        command(
            "implement_interface", Json.object("Location", type, "Interface", "ex.test/m/a.Sized")),
        command("list_imports", file),
        command("list_known_packages", file),
        command(
            "lsp",
            Json.object("Method", "textDocument/hover", "Param", editor.at("a/sum.go", "Sum"))),
        command("maybe_prompt_for_telemetry"),
        command("mem_stats"),
        command("modules", Json.object("Dir", editor.uri("."), "MaxDepth", -1)),
        command("move_type", Json.object("Location", type)),
        command("package_symbols", file),
        command("packages", Json.object("Files", List.of(editor.uri("a/sum.go")))),
        command(
            "remove_dependency",
            Json.object("URI", mod, "ModulePath", "ex.test/none", "OnlyDiagnostic", true)),
        // It names a view, which the next command replaces.
        command(
            "run_go_work_command",
            Json.object(
                "ViewID",
                editor.command("gopls.views").at("/result/0/ID"),
                "Args",
                List.of("sync"))),
        command("regenerate_cgo", file),
        command("scan_imports"),
        command("start_profile", Json.object()),
        command("stop_profile", Json.object()),
        command("update_go_sum", Json.object("URIs", List.of(mod))),
        command("vendor", Json.object("URI", mod)),
        command("views"),
        command("workspace_stats"));
  }

  private static JsonNode command(String name, Object... arguments) {
    return Json.object("command", "gopls." + name, "arguments", arguments);
  }

  private static Stream<String> listed(Editor editor) {
    return editor
        .initializeResult()
        .at("/capabilities/executeCommandProvider/commands")
        .valueStream()
        .map(JsonNode::asText);
  }
}
