package dev.goplex.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.daemon.MemoryLimit.Verdict;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class MemoryLimitTest {
  private static final Duration YOUNG = Duration.ofSeconds(5);
  private static final Duration OLD = Duration.ofHours(1);

  private final MemoryLimit limit = new MemoryLimit();

  @Test
  void engineThatHasGrownIsRenewedEachTime() {
    assertThat(limit.judge(100, 100, OLD)).isEqualTo(Verdict.KEEP);
    assertThat(limit.judge(100, 101, OLD)).isEqualTo(Verdict.RENEW);
    assertThat(limit.judge(100, 60, YOUNG)).isEqualTo(Verdict.KEEP);
    assertThat(limit.judge(100, 101, OLD)).isEqualTo(Verdict.RENEW);
  }

  @Test
  void engineThatNeedsMoreIsLeftUntilItHasGrownByHalf() {
    assertThat(limit.judge(100, 200, YOUNG)).isEqualTo(Verdict.RENEW);
    assertThat(limit.judge(100, 200, YOUNG)).isEqualTo(Verdict.TOLERATE);
    assertThat(limit.judge(100, 300, OLD)).isEqualTo(Verdict.KEEP);
    assertThat(limit.judge(100, 301, OLD)).isEqualTo(Verdict.RENEW);
  }
}
