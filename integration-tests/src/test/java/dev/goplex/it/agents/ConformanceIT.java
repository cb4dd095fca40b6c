package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.Downloaded;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The official MCP conformance suite, on each scenario that applies to a server with only tools.
 */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
class ConformanceIT {
  private Path programs = Path.of("");
  private URI url = URI.create("");

  @BeforeAll
  void start(Sandbox sandbox, GoModule go) {
    programs =
        Downloaded.fromNpm(
            "conformance",
            List.of(Downloaded.NODE, "@modelcontextprotocol/conformance@0.2.0-alpha.12"));
    url = UrlAgent.printedBy(sandbox.goplex("url").in(go));
    new UrlAgent(url).call("go_workspace");
  }

  @ParameterizedTest
  @CsvSource({
    "2025-11-25, server-initialize",
    "2025-11-25, server-session-lifecycle",
    "2025-11-25, ping",
    "2025-11-25, tools-list",
    "2025-11-25, server-sse-multiple-streams",
    "2025-11-25, dns-rebinding-protection",
    "2026-07-28, server-stateless",
    "2026-07-28, tools-list",
    "2026-07-28, server-sse-multiple-streams",
    "2026-07-28, dns-rebinding-protection",
    "2026-07-28, caching",
    "2026-07-28, http-header-validation"
  })
  void passes(String revision, String scenario, Sandbox sandbox) {
    Path baseline =
        Product.checkout().resolve("integration-tests/src/test/resources/conformance-baseline.yml");
    Command.Result result =
        sandbox
            .command(programs.resolve("node"), programs.resolve("conformance"))
            .args("server", "--url", url, "--spec-version", revision, "--scenario", scenario)
            .args("--expected-failures", baseline, "--timeout", Patience.LIMIT.toMillis())
            .run()
            .orFail();

    assertThat(result.stdout()).containsPattern("Passed: [1-9]");
  }
}
