package dev.goplex.wire;

import dev.goplex.state.DaemonName;
import java.nio.file.Path;
import java.util.List;

/**
 * Which daemon to run. It travels as the arguments of {@code goplex daemon}.
 *
 * @param root the project's root
 * @param gopls the real path of gopls
 */
public record DaemonSpec(DaemonName name, Path root, Path gopls) {

  /** As a further argument, it asks for a daemon that serves only its standard streams. */
  public static final String PRIVATE = "private";

  public List<String> arguments() {
    return List.of(
        name.key(), Integer.toString(name.firstPort()), root.toString(), gopls.toString());
  }

  public static DaemonSpec parse(List<String> arguments) {
    return new DaemonSpec(
        new DaemonName(arguments.get(0), Integer.parseInt(arguments.get(1))),
        Path.of(arguments.get(2)),
        Path.of(arguments.get(3)));
  }
}
