package dev.goplex.builds;

import java.nio.file.Path;
import java.util.List;

/** A Go file, with all that decides which builds include it. */
public final class ConstrainedFile {
  public final Path path;
  final Constraint constraint;
  final boolean usesCgo;
  private final String packageName;
  private final List<String> namedPort;

  /** {@code constraints} are its {@code //go:build} and {@code // +build} lines. */
  public ConstrainedFile(Path path, String packageName, String constraints, boolean usesCgo) {
    this.path = path;
    this.packageName = packageName;
    this.constraint = new Constraint(constraints);
    this.usesCgo = usesCgo;
    this.namedPort = Port.namedBy(String.valueOf(path.getFileName()));
  }

  /**
   * Whether every build includes the file: it has no constraint line, no GOOS or GOARCH suffix, and
   * does not use cgo.
   */
  public boolean isInEveryBuild() {
    return !usesCgo && constraint.isEmpty() && !Port.isNamedIn(String.valueOf(path.getFileName()));
  }

  /** Whether its name lets it be built for a port. */
  boolean fits(Port port) {
    return namedPort.stream().allMatch(port::sets);
  }

  /** Whether it is a program of one file, for {@code go run gen.go}, which no package includes. */
  public boolean isStandalone() {
    return packageName.equals("main") && isSwitchedOff();
  }

  /** Whether it is marked {@code //go:build ignore}. */
  public boolean isSwitchedOff() {
    return constraint.is("ignore");
  }
}
