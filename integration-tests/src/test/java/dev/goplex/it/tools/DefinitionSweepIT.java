package dev.goplex.it.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Declared;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Project;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;

/**
 * {@code go_definition} on seeded symbols of a real module, against the lines that go/parser gives.
 * {@code -Dgoplex.sweep=caddy} takes Caddy, whose download and first index need minutes.
 */
@EndToEnd
@DisabledIfSystemProperty(named = "goplex.sweep", matches = "fsnotify|otel")
class DefinitionSweepIT {
  private static final int SYMBOLS = 200;
  private static final String FILES =
      "{{range .GoFiles}}{{$.ImportPath}}\t{{$.Dir}}/{{.}}\n{{end}}";

  @Test
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  void everyDefinitionIsWhereTheGoParserHasIt(Sandbox sandbox) {
    Folder copy =
        Project.named(System.getProperty("goplex.sweep", "cobra")).orElseThrow().copyInto(sandbox);
    List<Declared> sample = sample(declarations(sandbox, copy));
    Agent agent = sandbox.agent(copy);

    assertThat(sample)
        .hasSize(SYMBOLS)
        .extracting(Declared::kind)
        .contains("func", "method", "type", "const", "var");
    assertThat(sample)
        .allSatisfy(
            declared -> {
              String file = copy.root().relativize(declared.file()).toString();
              String line = copy.read(file).lines().toList().get(declared.line() - 1).strip();
              String answer =
                  agent
                      .call("go_definition", "symbol", declared.symbol(), "limit", 1 << 20)
                      .answer();

              assertThat(answer.lines().findFirst().orElseThrow().split("  ", -1))
                  .contains(file + ":" + declared.line());
              assertThat(answer).contains(line);
            });
  }

  /** Takes the kinds in turn, so that the rare ones are not crowded out. */
  private static List<Declared> sample(List<Declared> all) {
    List<Declared> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, new Random(1));
    Map<String, Integer> seen = new HashMap<>();
    Map<Declared, Integer> turn = new HashMap<>();
    shuffled.forEach(declared -> turn.put(declared, seen.merge(declared.kind(), 1, Integer::sum)));
    return shuffled.stream().sorted(Comparator.comparing(turn::get)).limit(SYMBOLS).toList();
  }

  private static List<Declared> declarations(Sandbox sandbox, Folder copy) {
    String files =
        sandbox
            .command(Toolchain.go(), "list", "-f", FILES, "./...")
            .in(copy)
            .run()
            .orFail()
            .stdout();
    return Declared.in(sandbox, files);
  }
}
