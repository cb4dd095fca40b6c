package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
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
  /** The suite needs a newer Node than Debian has. */
  private static final List<String> PACKAGES =
      List.of("node@22.23.3", "@modelcontextprotocol/conformance@0.2.0-alpha.12");

  private final Folder suite =
      new Folder(Product.checkout().resolve("integration-tests/target/conformance"));
  private URI url = URI.create("");

  @BeforeAll
  void start(Sandbox sandbox, GoModule go) throws InterruptedException {
    Outside.program("node", "nodejs");
    install(Outside.program("npm", "npm"));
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
            .command(
                suite.path("node_modules/.bin/node"), suite.path("node_modules/.bin/conformance"))
            .args("server", "--url", url, "--spec-version", revision, "--scenario", scenario)
            .args("--expected-failures", baseline, "--timeout", Patience.LIMIT.toMillis())
            .run()
            .orFail();

    assertThat(result.stdout()).containsPattern("Passed: [1-9]");
  }

  /** npm runs in the user's own environment, which says where its packages come from. */
  private void install(Path npm) throws InterruptedException {
    if (Files.exists(suite.path("installed"))
        && suite.read("installed").equals(PACKAGES.toString())) {
      return;
    }
    Child child =
        new Command(List.of(), suite.root(), System.getenv(), started -> {})
            .args(npm, "install", "--prefix", ".", "--no-package-lock", "--no-audit", "--no-fund")
            .args(PACKAGES.toArray())
            .start();
    try {
      assertThat(child.process().waitFor(4, TimeUnit.MINUTES) && child.awaitExit() == 0)
          .as("the success of %s", child)
          .isTrue();
    } finally {
      child.process().destroyForcibly();
    }
    suite.write("installed", PACKAGES.toString());
  }
}
