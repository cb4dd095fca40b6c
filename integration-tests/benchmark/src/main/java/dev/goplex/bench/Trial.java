package dev.goplex.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** One contender's turn on a stage. Closing it stops all that it started, daemons included. */
final class Trial implements AutoCloseable {
  private final ProjectCopy projectCopy;
  private final Contender contender;
  private final int clients;
  private final boolean quick;
  private final Queue<Agent> agents = new ConcurrentLinkedQueue<>();
  private final Queue<Editor> editors = new ConcurrentLinkedQueue<>();

  Trial(ProjectCopy projectCopy, Contender contender, int clients, boolean quick) {
    this.projectCopy = projectCopy;
    this.contender = contender;
    this.clients = clients;
    this.quick = quick;
    contender.service().accept(projectCopy.sandbox());
  }

  ProjectCopy projectCopy() {
    return projectCopy;
  }

  Contender contender() {
    return contender;
  }

  int clients() {
    return clients;
  }

  /** How often to do what a full run does so many times: under {@code --quick}, a tenth. */
  int repeats(int full) {
    return quick ? Math.max(2, full / 10) : full;
  }

  /** Starts the contender in the project, and opens the conversation. */
  Agent agent() {
    return agent(Json.object());
  }

  Agent agent(JsonNode capabilities) {
    return agent(projectCopy.copy(), capabilities);
  }

  Agent agentIn(ProjectCopy worktree) {
    return agentIn(worktree.copy());
  }

  Agent agentIn(Folder worktree) {
    return agent(worktree, Json.object());
  }

  private Agent agent(Folder place, JsonNode capabilities) {
    Agent agent =
        projectCopy.sandbox().launch(contender.command().apply(projectCopy.sandbox()).in(place));
    agents.add(agent);
    agent.initialize(Agent.NEWEST_LEGACY, capabilities);
    return agent;
  }

  /** An agent that has done its work, and whose server has come to rest. */
  Agent warmAgent() {
    Agent agent = agent();
    projectCopy.work(agent);
    awaitQuiet();
    return agent;
  }

  /** Starts all the agents together, and lets each do its work. */
  List<Agent> crowd() {
    Stopwatch.together(clients, () -> projectCopy.work(agent()));
    return List.copyOf(agents);
  }

  /** Waits until the daemon has stopped its gopls. */
  void awaitSleep() {
    ProcessHandle daemon =
        ProcessHandle.of(projectCopy.sandbox().status().daemon().pid()).orElseThrow();
    Patience.await("gopls to be put to sleep").until(() -> daemon.children().findAny().isEmpty());
  }

  /** Starts the contender as an editor does, and opens the project's file. */
  BenchEditor editor() {
    Sandbox sandbox = projectCopy.sandbox();
    Editor editor =
        sandbox.editor(
            contender.command().apply(sandbox).in(projectCopy.copy()),
            contender.equals(Contender.LSPMUX) ? Lspmux.EDITOR : EditorKind.full());
    editors.add(editor);
    return new BenchEditor(projectCopy, editor);
  }

  /** An editor that has done its work, and whose server has come to rest. */
  BenchEditor warmEditor() {
    BenchEditor desk = editor();
    desk.work();
    awaitQuiet();
    return desk;
  }

  /** The mean memory of all processes over the next 45 s. */
  double meanMemory() {
    return Footprint.meanOver(projectCopy.sandbox(), repeats(45));
  }

  /** An agent that reports its root, without which {@code gopls mcp} watches no file. */
  Agent watchingAgentIn(ProjectCopy worktree) {
    Agent agent = agent(worktree.copy(), Json.object("roots", Json.object()));
    if (!contender.isGoplex()) {
      Patience.await("the question for the roots")
          .until(() -> Freshness.reportRoot(agent, worktree.copy()));
    }
    return agent;
  }

  Footprint awaitQuiet() {
    return Footprint.onceQuiet(projectCopy.sandbox());
  }

  @Override
  public void close() {
    agents.forEach(Agent::close);
    editors.forEach(Editor::close);
    projectCopy.sandbox().goplex("stop", "--all").run().orFail();
    if (!contender.isGoplex()) {
      // Another server's daemon has no command to stop it that is known here.
      projectCopy.sandbox().processes().forEach(ProcessHandle::destroy);
    }
    Patience.await("all processes to end").until(() -> projectCopy.sandbox().processes().isEmpty());
  }
}
