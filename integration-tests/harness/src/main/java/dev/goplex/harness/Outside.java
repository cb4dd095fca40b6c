package dev.goplex.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Clients that the tests do not build. A missing one skips its test, or fails it under {@code
 * CI=true}.
 */
public final class Outside {
  private Outside() {}

  /** A program on PATH, which comes in this Debian package. */
  public static Path program(String name, String debianPackage) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, name).toAbsolutePath())
            .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
            .findFirst();
    require(found.isPresent(), name, debianPackage);
    return found.orElseThrow();
  }

  public static void require(boolean present, String what, String debianPackage) {
    String reason = what + " is missing; install the package " + debianPackage;
    if (!present && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(reason);
    }
    assumeTrue(present, reason);
  }
}
