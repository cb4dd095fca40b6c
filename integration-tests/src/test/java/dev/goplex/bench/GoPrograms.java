package dev.goplex.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.harness.Command;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import dev.goplex.harness.Unchecked;
import java.io.InputStream;
import java.nio.file.Path;

/** The small Go programs under {@code resources/tools}, by which the sweeps judge goplex. */
final class GoPrograms {
  private GoPrograms() {}

  /** Builds {@code NAME.go.txt}, and gives the command that runs it. */
  static Command build(Sandbox sandbox, String name) {
    String source =
        Unchecked.get(
            () -> {
              try (InputStream in =
                  GoPrograms.class.getResourceAsStream("/tools/" + name + ".go.txt")) {
                return new String(in.readAllBytes(), UTF_8);
              }
            });
    Path file = sandbox.write("programs/" + name + ".go", source);
    Path program = sandbox.path("programs/" + name);
    sandbox.command(Toolchain.go(), "build", "-o", program, file).run().orFail();
    return sandbox.command(program);
  }
}
