package dev.goplex.counters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.state.StateFolder;
import dev.goplex.stats.Charts;
import dev.goplex.stats.WeeklyFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SortedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
  private final Counters counters = new Counters();
  private final Queue<Runnable> timers = new ArrayDeque<>();
  private final List<String> log = new ArrayList<>();
  private final StateFolder state;

  RecorderTest(@TempDir Path folder) throws IOException {
    state = new StateFolder(Files.createDirectory(folder.resolve("state")));
    new Recorder(counters, new WeeklyFiles(state), Clock.systemUTC(), timers::add, log::add)
        .start();
  }

  @Test
  void onlyACountSetsATimerAndEachIsSavedOnce() {
    assertThat(timers).isEmpty();
    for (long round = 1; round <= 2; round++) {
      counters.add("cache:hit");
      counters.add("cache:hit");
      timers.remove().run();

      assertThat(timers).isEmpty();
      assertThat(saved()).isEqualTo(Map.of("cache:hit", 2 * round));
    }
  }

  @Test
  void offNeitherCountsNorWrites() {
    counters.add("cache:hit");
    counters.turn(false);
    counters.tool("go_search", Duration.ZERO);
    counters.client("zed");
    timers.remove().run();

    assertThat(counters.snapshot()).containsOnlyKeys("cache:hit");
    assertThat(state.root()).isEmptyDirectory();
  }

  @Test
  void deletedStateFolderStaysDeletedAndNoCountIsLost() throws IOException {
    Files.delete(state.root());
    for (int i = 0; i < 2; i++) {
      counters.add("cache:hit");
      timers.remove().run();
    }
    assertThat(state.root()).doesNotExist();
    assertThat(log).hasSize(1);

    Files.createDirectory(state.root());
    counters.add("cache:hit");
    timers.remove().run();
    assertThat(saved()).isEqualTo(Map.of("cache:hit", 3L));
  }

  @Test
  void errorIsSavedByItsTopFramesWithoutItsMessage() {
    counters.internalError(new IllegalStateException("/home/secret.go"));
    timers.remove().run();

    assertThat(saved().firstKey())
        .startsWith("error/internal:java.lang.IllegalStateException\n")
        .hasLineCount(9)
        .doesNotContain("secret");
  }

  private SortedMap<String, Long> saved() {
    return Charts.draw(state, state.root(), Duration.ofDays(1)).counters();
  }
}
