package dev.goplex.bench;

import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import java.util.stream.Stream;
import picocli.CommandLine.TypeConversionException;

/**
 * A real module to measure on.
 *
 * @param file the file that agents ask about, relative to the module
 * @param symbol declared in that file, and widely used
 */
record Project(String title, String module, String version, String file, String symbol) {
  static final Project COBRA =
      new Project("Cobra", "github.com/spf13/cobra", "v1.10.2", "command.go", "Command");
  static final Project CADDY =
      new Project(
          "Caddy", "github.com/caddyserver/caddy/v2", "v2.11.4", "modules.go", "RegisterModule");
  static final Project PROMETHEUS =
      new Project(
          "Prometheus",
          "github.com/prometheus/prometheus",
          "v0.313.2",
          "promql/engine.go",
          "NewEngine");

  static Project named(String name) {
    return Stream.of(COBRA, CADDY, PROMETHEUS)
        .filter(project -> project.title.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> new TypeConversionException("expected cobra, caddy or prometheus"));
  }

  /** Makes a writable copy, and downloads its requirements. */
  Folder copyInto(Sandbox sandbox) {
    Folder copy = sandbox.folder(title);
    Downloads.copy(sandbox, module + "@" + version, copy);
    Downloads.requirementsOf(copy);
    return copy;
  }
}
