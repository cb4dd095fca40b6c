package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import org.junit.jupiter.api.Test;

/** A module that is made after its client has started. */
@EndToEnd
class LateModuleIT {
  private static final String LIB = "package lib\n\nfunc Greet() string { return \"hi\" }\n";
  private static final String MAIN =
      "package main\n\nimport \"ex.test/late/lib\"\n\nvar V = lib.Greet()\n\nfunc main() {}\n";

  @Test
  void agentThatStaysAnywhereGetsTheModuleOfItsFolder(Sandbox sandbox) {
    Folder project = sandbox.folder("late");
    sandbox.command("git", "init", "-q").in(project).run().orFail();
    Agent agent = sandbox.agent(sandbox.goplex("mcp", "--anywhere").in(project));
    assertThat(agent.call("go_search", "query", "Greet").error()).contains("Go module");

    makeModule(sandbox, project);
    project.write("lib/lib.go", LIB);

    assertThat(agent.search("Greet")).contains("lib/lib.go");
    assertThat(agent.references("lib/lib.go", "Greet")).contains("func Greet");
  }

  @Test
  void editorMovesToTheDaemonWithItsUnsavedText(Sandbox sandbox) {
    Folder project = sandbox.folder("late");
    Editor editor = editorWithBrokenImport(sandbox, project);
    long privateGopls = editor.server().process().children().findFirst().orElseThrow().pid();
    editor.replace("main.go", "var V", "var Unsaved");

    makeModule(sandbox, project);

    assertThat(editor.hover("main.go", "Unsaved")).contains("var Unsaved string");
    assertThat(sandbox.status().daemon().clients()).hasSize(1);
    Processes.awaitEnd(privateGopls);
    editor.awaitDiagnostics("main.go", Diagnostics::isEmpty);
    assertThat(editor.received("client/unregisterCapability")).isNotEmpty();

    project.write("lib/lib.go", "package lib\n\nfunc Greet() int { return 1 }\n");
    assertThat(editor.hover("main.go", "Unsaved")).contains("var Unsaved int");
    editor.quit();
    assertThat(editor.server().awaitExit()).isZero();
  }

  @Test
  void silentEditorLosesTheDiagnosticsThatTheModuleMends(Sandbox sandbox) {
    Folder project = sandbox.folder("late");
    Editor editor = editorWithBrokenImport(sandbox, project);

    makeModule(sandbox, project);

    editor.awaitDiagnostics("main.go", Diagnostics::isEmpty);
  }

  private static Editor editorWithBrokenImport(Sandbox sandbox, Folder project) {
    project.write("lib/lib.go", LIB);
    project.write("main.go", MAIN);
    Editor editor = sandbox.editor(project);
    editor.open("main.go");
    editor.awaitDiagnostics("main.go", found -> found.mention("ex.test/late/lib"));
    return editor;
  }

  private static void makeModule(Sandbox sandbox, Folder project) {
    sandbox.command("go", "mod", "init", "ex.test/late").in(project).run().orFail();
  }
}
