package dev.goplex.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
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
  private static final int ROUNDS = Integer.getInteger("goplex.rounds", 25);

  @Test
  void answersAreThoseOfAFreshGopls(Sandbox sandbox) throws IOException {
    GoModule go = sandbox.module("project/m");
    RandomChanges changes = new RandomChanges(go, SEED);
    Map<String, Agent> agents = new TreeMap<>();
    for (String watcher : OS.LINUX.isCurrentOs() ? List.of("events", "scan") : List.of("scan")) {
      agents.put(
          watcher,
          sandbox.agent(
              sandbox.proxy("-port", Loopback.freePort()).in(go).with("GOPLEX_WATCHER", watcher)));
    }
    List<String> history = new ArrayList<>();

    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i <= round % 4; i++) {
        history.add(round + ": " + changes.next());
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
    // Matches with equal scores come in no fixed order.
    // goplex's note on the files of other builds is beyond what gopls knows.
    String symbols =
        agent
            .search("^Sym")
            .lines()
            .takeWhile(line -> !line.isEmpty())
            .sorted()
            .collect(joining("\n"));
    return List.of(agent.diagnostics(), symbols, agent.workspace());
  }
}
