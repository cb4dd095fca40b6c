package dev.goplex.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryPolicyTest {
  @ParameterizedTest
  @CsvSource({"CRASH, 1", "RESTART, 5", "TREE_CHANGE, 6"})
  void anAgentsCallIsRepeatedSoOften(RetryPolicy.Cause cause, int repeats) {
    Optional<RetryPolicy> left = Optional.of(RetryPolicy.AGENT_CALL);
    for (int i = 0; i < repeats; i++) {
      left = left.flatMap(policy -> policy.after(cause));
    }

    assertThat(left.orElseThrow().after(cause)).isEmpty();
  }

  @Test
  void anEditorsRequestOutlastsRestartsAfterItsOneCrash() {
    RetryPolicy crashed = RetryPolicy.EDITOR_REQUEST.after(RetryPolicy.Cause.CRASH).orElseThrow();

    assertThat(crashed.after(RetryPolicy.Cause.RESTART)).isPresent();
    assertThat(crashed.after(RetryPolicy.Cause.CRASH)).isEmpty();
  }
}
