package dev.goplex.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.harness.Child;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Unchecked;
import java.io.BufferedReader;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells whether a repository's packages and tests still pass Go's type checker, in every module and
 * build. It runs {@code typecheck.go.txt}, which is far cheaper than compiling for each system.
 */
final class TypeChecker {
  private final Child child;
  private final BufferedReader output;
  private final List<String> files;

  /** A build is a GOOS, or {@code GOOS:TAG}. The files must be as they were fetched. */
  TypeChecker(Sandbox sandbox, Folder repository, List<String> modules, List<String> builds) {
    child =
        GoPrograms.build(sandbox, "typecheck")
            .args(String.join(",", modules), String.join(",", builds))
            .in(repository)
            .start();
    output = child.process().inputReader(UTF_8);
    files = paragraph();
  }

  /** The files of the packages that passed at the start, as {@code BUILD<tab>PATH}. */
  List<String> files() {
    return files;
  }

  /** The errors that those packages have now. */
  List<String> errors() {
    child.write(new byte[] {'\n'});
    return paragraph();
  }

  private List<String> paragraph() {
    List<String> lines = new ArrayList<>();
    while (true) {
      String line = Unchecked.get(output::readLine);
      if (line == null) {
        throw new AssertionError("the type checker has ended: " + child);
      }
      if (line.isEmpty()) {
        return lines;
      }
      lines.add(line);
    }
  }
}
