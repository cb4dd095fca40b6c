package dev.goplex.it.sharing;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.LinuxProcess;
import dev.goplex.fixtures.OpenSessions;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A repository's worktrees share one gopls, and each gets its own answers. */
@EndToEnd
class WorktreesIT {
  private static final String CHANGED = "package a\n\nfunc F(changed string) int { return 2 }\n";
  private static final String CALLER = "package b\n\nimport \"ex.test/m/a\"\n\nvar V = a.F()\n";

  @Test
  void callsGoToTheWorktreeOfTheirPath(Sandbox sandbox, GoModule go, Agent agent) {
    go.write("b/b.go", CALLER);
    go.commit();
    agent.workspace();
    Status.Daemon daemon = sandbox.status().daemon();

    go.git("worktree", "add", "-q", "../feature");
    Folder feature = sandbox.folder("feature");
    feature.write("a/a.go", CHANGED);
    feature.write("c/c.go", "package c\n\nfunc OnlyInFeature() {}\n");

    for (int round = 0; round < 3; round++) {
      int there = agent.submit("tools/call", context(feature));
      int here = agent.submit("tools/call", context(go));
      assertThat(ToolResult.of(agent.reply(here)).answer()).contains("func F() int");
      assertThat(ToolResult.of(agent.reply(there)).answer()).contains("func F(changed string) int");
    }
    assertThat(agent.diagnostics(feature.path("b/b.go"))).contains("not enough arguments");
    assertThat(agent.diagnostics(go.path("b/b.go"))).doesNotContain("not enough arguments");
    assertThat(agent.search("OnlyInFeature")).doesNotContain("c.go");
    Agent resident = sandbox.agent(feature);
    assertThat(resident.search("OnlyInFeature")).contains("feature/c/c.go");
    assertThat(sandbox.editor(feature).hover("b/b.go", "F()")).contains("changed string");
    assertThat(sandbox.status().daemon().engines()).isEqualTo(daemon.engines());
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void removedWorktreeFreesItsSessionAndWatches(Sandbox sandbox, GoModule go, Agent agent)
      throws IOException {
    go.commit();
    agent.workspace();
    LinuxProcess daemon = new LinuxProcess(sandbox.status().daemon().pid());
    long watches = daemon.inotifyWatches();
    go.git("worktree", "add", "-q", "../feature");
    agent.references(sandbox.path("feature/a/a.go"), "F");
    assertThat(OpenSessions.of(sandbox)).contains(sandbox.path("feature"));
    assertThat(daemon.inotifyWatches()).isGreaterThan(watches);

    // Moved away, its folders still exist, so the kernel does not drop their watches.
    sandbox.move("feature", "trash");
    go.git("worktree", "prune");

    await("the watches to go").until(() -> daemon.inotifyWatches() == watches);
    await("the session to go").until(() -> OpenSessions.of(sandbox).equals(List.of(go.root())));
  }

  @Test
  void nestedWorktreeAgreesWithGoBuild(Sandbox sandbox, GoModule go, Agent agent) {
    go.write("b/b.go", CALLER);
    go.commit();
    agent.workspace();
    for (String name : List.of(".claude/worktrees/one", "trees/two")) {
      go.git("worktree", "add", "-q", name);
      Folder tree = go.folder(name);
      tree.write("a/a.go", CHANGED);

      assertThat(build(sandbox, tree).stderr()).contains("not enough arguments");
      assertThat(agent.diagnostics(tree.path("b/b.go"))).contains("not enough arguments");
    }
    build(sandbox, go).orFail();
    assertThat(agent.diagnostics()).contains("No diagnostics");
    assertThat(agent.search("a.F")).doesNotContain("trees/");

    // The go command finds this file from the nested trees too, and builds them only without it.
    go.write("go.work", "go 1.22\n\nuse .\n");
    Folder tree = go.folder("trees/two");
    build(sandbox, go).orFail();
    assertThat(build(sandbox, tree).stderr()).contains("go.work").doesNotContain("not enough");
    assertThat(
            sandbox
                .command(Toolchain.go(), "build", "./...")
                .in(tree)
                .with("GOWORK", "off")
                .run()
                .stderr())
        .contains("not enough arguments");
    assertThat(agent.diagnostics(tree.path("b/b.go"))).contains("not enough arguments");
    assertThat(sandbox.agent(tree).search("a.F")).contains("two/a/a.go").doesNotContain("m/a/a.go");
    assertThat(agent.diagnostics()).contains("No diagnostics");

    tree.write("go.work", "go 1.22\n\nuse .\n");
    assertThat(build(sandbox, tree).stderr()).contains("not enough arguments");
    assertThat(agent.diagnostics(tree.path("b/b.go"))).contains("not enough arguments");
    assertThat(sandbox.agent(tree).diagnostics()).contains("not enough arguments");
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  private static JsonNode context(Folder tree) {
    return Agent.toolCall("go_file_context", "file", tree.path("b/b.go"));
  }

  private static Command.Result build(Sandbox sandbox, Folder tree) {
    return sandbox.command(Toolchain.go(), "build", "./...").in(tree).run();
  }
}
