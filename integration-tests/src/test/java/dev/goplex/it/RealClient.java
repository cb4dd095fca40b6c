package dev.goplex.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Command;
import dev.goplex.harness.Downloaded;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;

/**
 * An agent client from npm, run with no account against a {@link ScriptedModel}, in a network
 * namespace of its own.
 */
record RealClient(Sandbox sandbox, Path program) {
  private static final String INSIDE =
      "ip=$1 goplex=$2; shift 2; \"$ip\" link set lo up && \"$@\"; code=$?; \"$goplex\" stop --all >&2; exit $code";

  /**
   * What came of a conversation.
   *
   * @param seen the last request to the model, which holds all that it was told
   * @param output what the client printed
   */
  record Run(String seen, String output) {}

  static RealClient install(Sandbox sandbox, String name, String npmPackage) {
    Path programs = Downloaded.fromNpm("clients/" + name, List.of(Downloaded.NODE, npmPackage));
    sandbox.link("bin/node", programs.resolve("node"));
    Command.Result trial = sandbox.command("unshare", "--net", "true").run();
    assumeTrue(trial.exitCode() == 0, "cannot make a network namespace: " + trial.stderr());
    return new RealClient(sandbox, programs.resolve(name));
  }

  /** A call that the model makes. */
  static JsonNode call(String tool, Object... namesAndValues) {
    return Json.object("name", tool, "input", Json.object(namesAndValues));
  }

  /** Runs the client to its end, while the model makes these calls in turn. */
  Run run(Folder folder, List<JsonNode> calls, Object... arguments) {
    Path seen = sandbox.write("seen.json", "");
    Command.Result result =
        sandbox
            .command(
                "unshare",
                "--net",
                "sh",
                "-c",
                INSIDE,
                "sh",
                Outside.program("ip", "iproute2"),
                Product.program("goplex"))
            .args(
                "java",
                "-Xmx64m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                ScriptedModel.class.getName())
            .args(Json.of(calls), seen, program)
            .args(arguments)
            .in(folder)
            .run()
            .orFail();
    return new Run(sandbox.read("seen.json"), result.stdout() + result.stderr());
  }
}
