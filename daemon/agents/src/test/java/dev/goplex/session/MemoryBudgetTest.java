package dev.goplex.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private final MemoryBudget budget = new MemoryBudget();

  @Test
  void otherBuildsGoFirstAndThenTheLeastRecentlyUsed() {
    List<MemoryBudget.Usage> loads =
        List.of(
            workspace("new", 20),
            workspace("older", 200),
            workspace("oldest", 300),
            load("windows", Purpose.OTHER_BUILD, 15));

    assertThat(judge(loads, 400, 400, 1000)).isEqualTo("[]");
    assertThat(judge(loads, 400, 250, 1000)).isEqualTo("[windows, oldest]");
  }

  @Test
  void theWorkAtHandStaysAndIsReported() {
    assertThat(judge(List.of(workspace("a", 0), workspace("b", 5)), 400, 100, 1000))
        .isEqualTo("[] exceeded");
    assertThat(judge(List.of(workspace("only", 900)), 400, 100, 1001)).isEqualTo("[] exceeded");
    assertThat(judge(List.of(workspace("only", 900)), 80, 100, 1002)).isEqualTo("[]");
  }

  @Test
  void memoryThatGoHasYetToHandBackCostsNoFurtherLoad() {
    List<MemoryBudget.Usage> left =
        List.of(workspace("a", 0), workspace("b", 60), workspace("c", 70));
    assertThat(
            judge(
                Stream.concat(left.stream(), Stream.of(workspace("d", 80))).toList(),
                400,
                300,
                1000))
        .isEqualTo("[d]");

    assertThat(judge(left, 400, 300, 1010)).isEqualTo("[]");
    assertThat(judge(left, 400, 300, 1040)).isEqualTo("[c]");
  }

  @Test
  void workThatComesRoundAgainIsLoadedTwiceAtMost() {
    Map<String, Integer> lastUse = new HashMap<>();
    int loads = 0;
    for (int second = 1000; second < 5000; second++) {
      int now = second;
      String asked = "tree" + now / 20 % 5;
      if (now % 20 == 0 && lastUse.put(asked, now) == null) {
        loads++;
        budget.loaded(asked, nanos(now));
      }
      List<MemoryBudget.Usage> all =
          lastUse.entrySet().stream()
              .map(one -> workspace(one.getKey(), now - one.getValue()))
              .toList();
      budget
          .judge(all, 100L * all.size(), 200, nanos(now))
          .dropped()
          .forEach(gone -> lastUse.remove(gone.name().toString()));
    }

    assertThat(loads).isBetween(6, 10);
  }

  private String judge(List<MemoryBudget.Usage> loads, long used, long limit, int second) {
    MemoryBudget.Verdict verdict = budget.judge(loads, used, limit, nanos(second));
    return verdict.dropped().stream().map(MemoryBudget.Usage::name).toList()
        + (verdict.exceeded() ? " exceeded" : "");
  }

  private static long nanos(int second) {
    return Duration.ofSeconds(second).toNanos();
  }

  private static MemoryBudget.Usage workspace(String name, int idleSeconds) {
    return load(name, Purpose.MAIN, idleSeconds);
  }

  private static MemoryBudget.Usage load(String name, Purpose purpose, int idleSeconds) {
    return new MemoryBudget.Usage(name, purpose, Duration.ofSeconds(idleSeconds));
  }
}
