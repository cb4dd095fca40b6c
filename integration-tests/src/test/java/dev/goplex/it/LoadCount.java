package dev.goplex.it;

import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Unchecked;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Counts the times that daemons have loaded a workspace for agents. */
final class LoadCount {
  private LoadCount() {}

  static long count(Sandbox sandbox) {
    try (Stream<Path> files = Files.walk(sandbox.state())) {
      return files
          .filter(file -> file.endsWith("daemon.log"))
          .flatMap(log -> Unchecked.get(() -> Files.readAllLines(log)).stream())
          .filter(line -> line.contains(" for agents, with "))
          .count();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
