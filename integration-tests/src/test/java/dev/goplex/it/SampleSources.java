package dev.goplex.it;

import dev.goplex.harness.Folder;

/** Go files for editors' tests. Each test of a shared module takes a package of its own. */
final class SampleSources {
  private SampleSources() {}

  /** A file whose only declaration is {@code var V = VALUE}. */
  static String variable(String pkg, String value) {
    return "package " + pkg + "\n\nvar V = " + value + "\n";
  }

  /** Writes {@code PKG/PKG.go} with that declaration, and gives its name. */
  static String writeVariable(Folder module, String pkg, String value) {
    String file = pkg + "/" + pkg + ".go";
    module.write(file, variable(pkg, value));
    return file;
  }
}
