package dev.goplex.it.resilience;

import static dev.goplex.harness.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.HeldLoad;
import dev.goplex.fixtures.OpenSessions;
import dev.goplex.fixtures.UnsavedDraft;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What goes away when nobody asks anything, and how it comes back. */
@EndToEnd
class SleepIT {
  private static final int SILENT_BRIDGES = Integer.getInteger("goplex.bridges", 12);

  @Test
  void goplsSleepsUnderSilentClientsAndWakesFresh(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_HIBERNATE_AFTER", "2s");
    sandbox.set("GOPLEX_EXIT_AFTER", "1s");
    List<Agent> agents = Stream.generate(() -> sandbox.agent(go)).limit(SILENT_BRIDGES).toList();
    agents.forEach(Agent::workspace);
    UnsavedDraft draft = new UnsavedDraft(sandbox.editor(go));
    draft.assertKept();

    await("sleep").until(() -> sandbox.processes().size() == SILENT_BRIDGES + 2);
    Status.Daemon asleep = sandbox.status().daemon();
    assertThat(asleep.engines()).isEmpty();
    assertThat(asleep.clients()).hasSize(SILENT_BRIDGES + 1);

    go.write("a/b.go", "package a\n\nfunc Overnight() int { return F() }\n");
    assertThat(agents.get(0).search("Overnight")).contains("a/b.go");
    draft.type();
    draft.assertKept();
    assertThat(draft.editor.references("a/a.go", "F()").toString()).contains("a/b.go");
    assertThat(draft.editor.received("window/showMessage").toString()).doesNotContain("goplex");
    assertThat(sandbox.status().daemon().pid()).isEqualTo(asleep.pid());

    agents.forEach(Agent::close);
    draft.editor.close();
    Processes.awaitEnd(asleep.pid());
    assertThat(sandbox.logs()).contains("no client for 1s");
  }

  @Test
  void goplsSleepsOnlyOnceEachEditorHasItsDiagnostics(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_HIBERNATE_AFTER", "1s");
    HeldLoad load = new HeldLoad(sandbox);
    Editor first = sandbox.editor(go);
    Editor second = sandbox.editor(go);
    first.open("a/a.go", "package a\n\nvar _ = First\n");
    second.open("a/a.go", "package a\n\nvar _ = Second\n");
    await("the load").until(load::isWaiting);

    await("gopls to stay past hibernate-after")
        .during(Duration.ofSeconds(3))
        .until(() -> !sandbox.logs().contains("gopls was stopped"));
    load.release();

    first.awaitDiagnostics("a/a.go", found -> found.mention("undefined: First"));
    second.awaitDiagnostics("a/a.go", found -> found.mention("undefined: Second"));
    await("sleep").until(() -> sandbox.status().daemon().engines().isEmpty());
  }

  @Test
  void idleProjectIsUnloadedWhileAnotherIsBusy(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_SCOPE", "machine");
    sandbox.set("GOPLEX_HIBERNATE_AFTER", "2s");
    GoModule other = sandbox.module("other");
    Agent agent = sandbox.agent(go);
    assertThat(agent.references(other.path("a/a.go"), "F")).contains("other/a/a.go");

    await("only the busy session to be left")
        .until(
            () -> {
              agent.workspace();
              return OpenSessions.of(sandbox).equals(List.of(go.root()));
            });

    assertThat(agent.references(other.path("a/a.go"), "F")).contains("other/a/a.go");
  }

  @Test
  void maxMemoryRenewsGoplsButNotInALoop(Sandbox sandbox, GoModule go) {
    sandbox.set("GOPLEX_MAX_MEMORY", "1MB");
    UnsavedDraft draft = new UnsavedDraft(sandbox.editor(go));
    draft.assertKept();

    await("the second verdict").until(() -> sandbox.logs().contains("would not help"));

    draft.assertKept();
    assertThat(sandbox.logs()).containsOnlyOnce("gopls was stopped: gopls holds");
  }
}
