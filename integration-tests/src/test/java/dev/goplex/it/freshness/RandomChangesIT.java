package dev.goplex.it.freshness;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LoadCount;
import dev.goplex.fixtures.Loopback;
import dev.goplex.fixtures.RandomChanges;
import dev.goplex.fixtures.RandomPackageChanges;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Unchecked;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;

/**
 * After any changes, both watchers give the answers of a gopls that has just started. For another
 * or a longer run, set {@code goplex.seed} and {@code goplex.rounds}.
 */
@EndToEnd
class RandomChangesIT {
  private static final long SEED = Long.getLong("goplex.seed", 1);
  private static final int ROUNDS = Integer.getInteger("goplex.rounds", 8);

  @Test
  void answersAreThoseOfAFreshGopls(Sandbox sandbox) throws IOException {
    GoModule go = sandbox.module("project/m");
    RandomChanges changes = new RandomChanges(go, SEED);

    compareAfterEachRound(sandbox, go, attach(sandbox, go), changes::next);
  }

  @Test
  void changesOfPackagesAreFollowedWithFewLoads(Sandbox sandbox) throws IOException {
    GoModule go = sandbox.module("project/m");
    RandomPackageChanges changes = new RandomPackageChanges(go, SEED);
    Map<String, Agent> agents = attach(sandbox, go);

    compareAfterEachRound(
        sandbox,
        go,
        agents,
        () ->
            changes.next(
                file -> agents.values().forEach(agent -> agent.call("go_fix", "file", file))));

    assertThat(LoadCount.count(sandbox)).isLessThanOrEqualTo(agents.size() * (1L + ROUNDS / 4));
  }

  private static Map<String, Agent> attach(Sandbox sandbox, GoModule go) throws IOException {
    Map<String, Agent> agents = new TreeMap<>();
    for (String watcher : OS.LINUX.isCurrentOs() ? List.of("events", "scan") : List.of("scan")) {
      agents.put(
          watcher,
          sandbox.agent(
              sandbox.proxy("-port", Loopback.freePort()).in(go).with("GOPLEX_WATCHER", watcher)));
    }
    return agents;
  }

  private static void compareAfterEachRound(
      Sandbox sandbox, GoModule go, Map<String, Agent> agents, Unchecked.Step<String> change) {
    List<String> history = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i <= round % 4; i++) {
        history.add(round + ": " + Unchecked.get(change));
      }
      Map<String, List<String>> actual = new TreeMap<>();
      agents.forEach((watcher, agent) -> actual.put(watcher, answers(agent)));
      // The go command's index misses edits that keep size and time, even for a fresh gopls.
      try (Agent fresh = sandbox.agent(sandbox.plainGopls().in(go).with("GODEBUG", "goindex=0"))) {
        List<String> expected = answers(fresh);
        actual.forEach(
            (watcher, answers) ->
                assertThat(answers)
                    .as("%s, seed %d, after%n%s%n", watcher, SEED, String.join("\n", history))
                    .isEqualTo(expected));
      }
    }
  }

  private static List<String> answers(Agent agent) {
    return List.of(
        agent.diagnostics(),
        symbols(agent, "'.Sym0"),
        symbols(agent, "'container/ New$"),
        agent.workspace());
  }

  /** Equal scores come in no fixed order, and gopls has no note on the files of other builds. */
  private static String symbols(Agent agent, String query) {
    return agent
        .search(query)
        .lines()
        .takeWhile(line -> !line.isEmpty())
        .sorted()
        .collect(joining("\n"));
  }
}
