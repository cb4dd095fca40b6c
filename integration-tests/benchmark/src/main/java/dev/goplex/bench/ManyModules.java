package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.util.ArrayList;
import java.util.List;

/** What a repository of many modules costs, with one agent at its top. It runs only when named. */
final class ManyModules {
  static final Figure GROUP = new Figure("modules", "on many modules", Unit.COUNT);

  private static final int CONCERNED = 2;

  private final Sandbox sandbox;
  private final Monorepo repository;
  private final List<Double> loads = new ArrayList<>();
  private final List<Double> ours = new ArrayList<>();
  private final List<Double> theirs = new ArrayList<>();

  private ManyModules(Sandbox sandbox, int modules) {
    this.sandbox = sandbox;
    repository = new Monorepo(sandbox, modules);
  }

  static void report(int runs, boolean quick) {
    Launcher.inSandbox(sandbox -> new ManyModules(sandbox, quick ? 6 : 30).measure(runs));
  }

  private void measure(int runs) {
    System.err.println("modules: indexing");
    // One at a time, so that the first fills the disk cache for the others.
    for (String module : repository.modules()) {
      plainGopls(module).close();
    }
    for (int run = 1; run <= runs; run++) {
      System.err.println("modules: run " + run);
      loads.add(loadsOfASearch());
      ours.add(memoryOfGoplex());
      theirs.add(memoryOfPlainGopls());
    }
    Samples loaded = new Samples(loads);
    double ratio = new Samples(ours).median() / new Samples(theirs).median();
    System.out.printf(
        """
        | on %d modules | goplex | one `gopls mcp` a module | ratio | target | result |
        |---|---|---|---|---|---|
        | loads for a reference search that concerns two | %s | | | %d | %s |
        | memory, after `go_diagnostics` for all | %s | %s | %s | at most 0.5 | %s |

        """,
        repository.modules().size(),
        loaded.format(Unit.COUNT),
        CONCERNED,
        result(loaded.median() <= CONCERNED),
        new Samples(ours).format(Unit.MEGABYTES),
        new Samples(theirs).format(Unit.MEGABYTES),
        Unit.number(ratio),
        result(ratio <= 0.5));
  }

  /** By the counter, which also sees a session that has ended before the answer. */
  private double loadsOfASearch() {
    double before = loadsSoFar();
    try (Agent agent = sandbox.agent(repository.top())) {
      ProjectCopy.expect(
          agent.references(repository.declaration(), Monorepo.SYMBOL),
          repository.declaration().toString(),
          repository.caller().toString());
    }
    stopAll();
    return loadsSoFar() - before;
  }

  private double memoryOfGoplex() {
    try (Agent agent = sandbox.agent(repository.top())) {
      String answer = agent.diagnostics();
      repository.modules().forEach(module -> ProjectCopy.expect(answer, Monorepo.errorOf(module)));
      return Footprint.onceQuiet(sandbox).total();
    } finally {
      stopAll();
    }
  }

  private double memoryOfPlainGopls() {
    List<Agent> agents = repository.modules().stream().map(this::plainGopls).toList();
    double memory = Footprint.onceQuiet(sandbox).total();
    agents.forEach(Agent::close);
    stopAll();
    return memory;
  }

  /** A gopls that has given the diagnostics of one module. */
  private Agent plainGopls(String module) {
    Agent agent = sandbox.agent(sandbox.plainGopls().in(repository.top().path(module)));
    ProjectCopy.expect(agent.diagnostics(), Monorepo.errorOf(module));
    return agent;
  }

  private double loadsSoFar() {
    String stats = sandbox.goplex("stats", "--json").run().orFail().stdout();
    return Json.parse(stats).path("counters").path("session/load:agents").asDouble();
  }

  private void stopAll() {
    sandbox.goplex("stop", "--all").run().orFail();
    Patience.await("all processes to end").until(() -> sandbox.processes().isEmpty());
  }

  private static String result(boolean met) {
    return met ? "met" : "**missed**";
  }
}
