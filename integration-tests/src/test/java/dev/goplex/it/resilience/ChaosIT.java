package dev.goplex.it.resilience;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.ChaosCrowd;
import dev.goplex.fixtures.ChaosKiller;
import dev.goplex.fixtures.ChaosKiller.Victim;
import dev.goplex.fixtures.DaemonResources;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Twenty agents and four editors work while files change and their servers are killed. The seed
 * fixes the changes, the questions and the order of the kills, but not how threads interleave.
 *
 * <p>{@code -Dgoplex.chaos=10m} gives the long form, and {@code -Dgoplex.chaos.seed=7} another
 * seed. Each wait has its own limit, so the whole needs none.
 */
@EndToEnd
@Isolated
@EnabledOnOs(OS.LINUX)
@Timeout(value = 7, unit = TimeUnit.DAYS)
class ChaosIT {
  private static final long SEED = Long.getLong("goplex.chaos.seed", 1);
  private static final Duration SHORT_FORM = Duration.ofSeconds(20);
  private static final int SPARE_THREADS = 4;
  private static final int SPARE_DESCRIPTORS = 4;
  private static final long SPARE_HEAP_BYTES = 1 << 20;

  @Test
  void everyRequestGetsOneRightReplyWhateverDies(Sandbox sandbox, GoModule go) throws IOException {
    Optional<Duration> longForm = longForm();
    Random random = new Random(SEED);
    ChaosCrowd crowd = new ChaosCrowd(sandbox, go, random);
    ChaosKiller killer = new ChaosKiller(sandbox, crowd, random);
    crowd.workDuring(() -> {});
    assertThat(crowd.errors()).as("errors before the first kill").isZero();
    long unharmed = crowd.answers();

    Duration time = longForm.map(whole -> whole.dividedBy(2)).orElse(SHORT_FORM);
    crowd.workDuring(() -> killer.killFor(time, EnumSet.allOf(Victim.class)));
    if (longForm.isPresent()) {
      assertDaemonStaysFlat(sandbox, crowd, killer, time);
    }

    System.out.printf(
        "chaos, seed %d: %d answers, %d errors, kills %s%n",
        SEED, crowd.answers(), crowd.errors(), killer.kills());
    assertThat(crowd.errors()).as("errors").isLessThan((crowd.answers() - unharmed) / 2);
    Status.Daemon daemon = sandbox.status().daemon();
    crowd.leave();
    Set<Long> serving = Set.of(daemon.pid(), daemon.engine().pid());
    Patience.await("only the last daemon, its gopls and their children to be left")
        .untilAsserted(() -> assertThat(strays(sandbox, serving)).isEmpty());
  }

  /** The first fifth of the time warms the daemon up. Both readings are taken at rest. */
  private static void assertDaemonStaysFlat(
      Sandbox sandbox, ChaosCrowd crowd, ChaosKiller killer, Duration time) throws IOException {
    Set<Victim> others = EnumSet.complementOf(EnumSet.of(Victim.DAEMON));
    long daemon = sandbox.status().daemon().pid();
    Duration warmUp = time.dividedBy(5);
    crowd.workDuring(() -> killer.killFor(warmUp, others));
    DaemonResources before = DaemonResources.of(sandbox, daemon);

    crowd.workDuring(() -> killer.killFor(time.minus(warmUp), others));

    assertThat(sandbox.status().daemon().pid()).isEqualTo(daemon);
    DaemonResources after = DaemonResources.of(sandbox, daemon);
    System.out.printf(
        "chaos: the daemon held %s, and then %s; grown most: %s%n",
        before, after, after.grownSince(before));
    assertThat(after.threads()).as("threads").isLessThanOrEqualTo(before.threads() + SPARE_THREADS);
    assertThat(after.descriptors())
        .as("descriptors")
        .isLessThanOrEqualTo(before.descriptors() + SPARE_DESCRIPTORS);
    assertThat(after.heapBytes())
        .as("the live heap, in which these grew most: %s", after.grownSince(before))
        .isLessThanOrEqualTo(before.heapBytes() + SPARE_HEAP_BYTES);
  }

  /** The last gopls's guard is the one child of the daemon that may be there beside gopls. */
  private static List<String> strays(Sandbox sandbox, Set<Long> serving) {
    return sandbox.processes().stream()
        .filter(process -> !serving.contains(process.pid()))
        .filter(process -> !isGuardOf(serving, process))
        .map(Processes::commandLine)
        .toList();
  }

  private static boolean isGuardOf(Set<Long> serving, ProcessHandle process) {
    String line = Processes.commandLine(process);
    return serving.stream().anyMatch(pid -> line.contains(" goplex-guard " + pid + " "));
  }

  private static Optional<Duration> longForm() {
    String time = System.getProperty("goplex.chaos", "");
    if (time.isEmpty()) {
      return Optional.empty();
    }
    assertThat(time).as("-Dgoplex.chaos, a time such as 10m").matches("\\d{1,4}[smh]");
    return Optional.of(Duration.parse("PT" + time));
  }
}
