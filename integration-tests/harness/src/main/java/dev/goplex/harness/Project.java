package dev.goplex.harness;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * A real module to measure on.
 *
 * @param file the file that agents ask about, relative to the module
 * @param symbol declared in that file, and widely used
 */
public record Project(String title, String module, String version, String file, String symbol) {
  public static final Project COBRA =
      new Project("Cobra", "github.com/spf13/cobra", "v1.10.2", "command.go", "Command");
  public static final Project CADDY =
      new Project(
          "Caddy", "github.com/caddyserver/caddy/v2", "v2.11.4", "modules.go", "RegisterModule");
  public static final Project PROMETHEUS =
      new Project(
          "Prometheus",
          "github.com/prometheus/prometheus",
          "v0.313.2",
          "promql/engine.go",
          "NewEngine");

  public static Optional<Project> named(String name) {
    return Stream.of(COBRA, CADDY, PROMETHEUS)
        .filter(project -> project.title.equalsIgnoreCase(name))
        .findFirst();
  }

  /** Makes a writable copy, and downloads its requirements. */
  public Folder copyInto(Sandbox sandbox) {
    Folder copy = sandbox.folder(title);
    Downloads.copy(sandbox, module + "@" + version, copy);
    Downloads.requirementsOf(copy);
    return copy;
  }
}
