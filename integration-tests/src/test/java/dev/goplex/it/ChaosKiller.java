package dev.goplex.it;

import dev.goplex.harness.Patience;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Sends SIGKILL to processes of one sandbox, in an order and at a pace that a seed gives. */
final class ChaosKiller {
  private static final int MOST_ANSWERS_BETWEEN = 150;

  enum Victim {
    GOPLS,
    DAEMON,
    AGENT_BRIDGE,
    EDITOR_BRIDGE
  }

  private final Sandbox sandbox;
  private final ChaosCrowd crowd;
  private final Random random;
  private final Map<Victim, Integer> kills = new EnumMap<>(Victim.class);

  ChaosKiller(Sandbox sandbox, ChaosCrowd crowd, Random random) {
    this.sandbox = sandbox;
    this.crowd = crowd;
    this.random = random;
  }

  Map<Victim, Integer> kills() {
    return kills;
  }

  /** Goes through the victims in ever new orders, at least once, until the time is up. */
  void killFor(Duration time, Set<Victim> victims) {
    long end = System.nanoTime() + time.toNanos();
    List<Victim> order = new ArrayList<>(victims);
    do {
      Collections.shuffle(order, random);
      for (Victim victim : order) {
        // One kill in four falls into the recovery from the one before.
        if (random.nextInt(4) > 0) {
          crowd.awaitAnswers(1 + random.nextInt(MOST_ANSWERS_BETWEEN));
        }
        int choice = random.nextInt(Integer.MAX_VALUE);
        Patience.await("a " + victim + " to kill").until(() -> kill(victim, choice));
        kills.merge(victim, 1, Integer::sum);
      }
    } while (end - System.nanoTime() > 0);
  }

  private boolean kill(Victim victim, int choice) {
    return switch (victim) {
      case GOPLS -> kill("gopls", "serve");
      case DAEMON -> kill("java", "DaemonMain");
      case AGENT_BRIDGE -> crowd.agents.get(choice % crowd.agents.size()).killBridge();
      case EDITOR_BRIDGE -> crowd.editors.get(choice % crowd.editors.size()).killBridge();
    };
  }

  private boolean kill(String program, String argument) {
    for (ProcessHandle process : sandbox.processes()) {
      ProcessHandle.Info info = process.info();
      if (info.command().orElse("").endsWith("/" + program)
          && info.arguments().stream().flatMap(Stream::of).anyMatch(each -> each.endsWith(argument))
          && process.destroyForcibly()) {
        Processes.awaitEnd(process.pid());
        return true;
      }
    }
    return false;
  }
}
