package dev.goplex.bench;

import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;

/**
 * A declaration as go/parser sees it. Its symbol is {@code QUALIFIER.Name} or {@code
 * QUALIFIER.Type.Name}.
 */
record Declared(String kind, String symbol, Path file, int line) {
  /**
   * The top-level declarations of files, which are given as lines {@code QUALIFIER<tab>PATH}. The
   * option {@code -members} adds fields and the methods of interfaces.
   */
  static List<Declared> in(Sandbox sandbox, String files, Object... options) {
    return GoPrograms.build(sandbox, "declarations")
        .args(options)
        .run(files)
        .orFail()
        .stdout()
        .lines()
        .map(line -> line.split("\t", -1))
        .map(part -> new Declared(part[0], part[1], Path.of(part[2]), Integer.parseInt(part[3])))
        .toList();
  }
}
