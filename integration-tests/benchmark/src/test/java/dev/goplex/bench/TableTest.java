package dev.goplex.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Project;
import dev.goplex.harness.Sandbox;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
  private static final Contender OTHER = new Contender("other", Sandbox::plainGopls);
  private static final Figure MEMORY =
      new Figure("memory", "memory", Unit.MEGABYTES, new Target.Fraction(4, Contender.GOPLS_MCP));

  @Test
  void mediansAreComparedAndTheRangeIsShown() {
    Table table = new Table(Project.CADDY, List.of(MEMORY));
    for (double value : List.of(900.0, 400.0, 500.0)) {
      table.add(MEMORY, OptionalInt.of(8), Contender.GOPLEX, value);
    }
    table.add(MEMORY, OptionalInt.of(8), Contender.GOPLS_MCP, 2600);
    table.add(MEMORY, OptionalInt.of(8), Contender.GOPLS_MCP, 2400);

    assertThat(table.markdown())
        .endsWith(
            "| 8 clients: memory | 500 MB (400 to 900) | `gopls mcp`: 2,500 MB (2,400 to 2,600) | 1/5 | at most 1/4 | met |\n");
  }

  @Test
  void targetHoldsOnlyForItsProjectClientsAndRival() {
    assertThat(row(Project.CADDY, 8, Contender.GOPLS_MCP, MEMORY, 26, 100)).contains("missed");
    assertThat(row(Project.COBRA, 8, Contender.GOPLS_MCP, MEMORY, 26, 100))
        .doesNotContain("at most");
    assertThat(row(Project.CADDY, 2, Contender.GOPLS_MCP, MEMORY, 26, 100))
        .doesNotContain("at most");
    assertThat(row(Project.CADDY, 8, OTHER, MEMORY, 26, 100)).doesNotContain("at most");
  }

  @ParameterizedTest
  @CsvSource({"3, 2, met", "3.1, 2, missed", "105, 100, met", "106, 100, missed"})
  void widerOfPercentageAndMarginCounts(double ours, double theirs, String result) {
    Figure call = new Figure("call", "call", Unit.MILLISECONDS, new Target.Within(5, 1, OTHER));

    assertThat(row(Project.CADDY, 8, OTHER, call, ours, theirs)).contains(result);
  }

  @Test
  void eachOfTwoTargetsGetsItsResult() {
    Figure asleep = new Asleep().figures().get(0);

    assertThat(row(Project.CADDY, 8, Contender.GOPLS_MCP, asleep, 100, 1200))
        .endsWith("| at most 1/10; at most 1/15 | met; **missed** |\n");
  }

  @ParameterizedTest
  @CsvSource({"104, met; met", "119, met; **missed**", "121, **missed**; **missed**"})
  void wakingMayTakeAFifthLongerThanAStart(double ours, String result) {
    Figure wake = new Recovery().figures().get(1);

    assertThat(row(Project.CADDY, 8, Contender.GOPLS_MCP, wake, ours, 100))
        .endsWith("| at most 1.2 x; at most 1.05 x | " + result + " |\n");
  }

  @Test
  void oneStaleAnswerMissesTheTarget() {
    Figure stale = new Freshness().figures().get(0);

    assertThat(row(Project.CADDY, 8, OTHER, stale, 0, 600)).endsWith("| 0 | met |\n");
    assertThat(row(Project.CADDY, 8, OTHER, stale, 1, 600)).contains("missed");
  }

  private static String row(
      Project project, int clients, Contender rival, Figure figure, double ours, double theirs) {
    Table table = new Table(project, List.of(figure));
    table.add(figure, OptionalInt.of(clients), Contender.GOPLEX, ours);
    table.add(figure, OptionalInt.of(clients), rival, theirs);
    return table.markdown();
  }
}
