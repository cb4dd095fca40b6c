package dev.goplex.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ProcessActivityTest {
  private final ProcessActivity earlier =
      new ProcessActivity(Set.of(1L, 2L), Duration.ofSeconds(1));

  @Test
  void aCommandThatHasDoneNothingIsStalled() {
    assertThat(new ProcessActivity(Set.of(1L, 2L), Duration.ofMillis(1010)).isStalledSince(earlier))
        .isTrue();
  }

  @Test
  void moreCpuOrAnotherCompilerIsProgress() {
    assertThat(new ProcessActivity(Set.of(1L, 2L), Duration.ofSeconds(2)).isStalledSince(earlier))
        .isFalse();
    assertThat(new ProcessActivity(Set.of(1L, 3L), Duration.ofSeconds(1)).isStalledSince(earlier))
        .isFalse();
  }
}
