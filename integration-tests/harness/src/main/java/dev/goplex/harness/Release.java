package dev.goplex.harness;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** A release, built from this repository's history and kept under {@code target}. */
public enum Release {
  FIRST("27208a9"),
  SECOND("4c2e2b7");

  private final String commit;

  Release(String commit) {
    this.commit = commit;
  }

  /**
   * Its source, with what {@code mvn package} makes. A clone without that commit skips the test.
   */
  public synchronized Folder checkout() {
    Folder folder =
        new Folder(Product.checkout().resolve("integration-tests/target/release-" + commit));
    if (!Files.exists(folder.path("built"))) {
      Command git = Product.asDeveloper("git", "-c", "safe.directory=*");
      assumeTrue(
          git.args("cat-file", "-e", commit).run().exitCode() == 0,
          "this clone lacks " + commit + "; run git fetch --unshallow");
      git.args("archive", "-o", folder.path("source.tar"), commit).run().orFail();
      Product.asDeveloper("tar", "-xf", "source.tar").in(folder).run().orFail();
      Product.asDeveloper(
              "mvn", "-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "daemon", "-am", "package")
          .with("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
          .in(folder)
          .runLong();
      folder.write("built", "");
    }
    return folder;
  }

  /**
   * Installs it with its own installer, into {@code ~/.local} unless the arguments say otherwise.
   */
  public void install(Sandbox sandbox, Object... arguments) {
    sandbox
        .command(checkout().path("scripts/install"), "--no-build")
        .args(arguments)
        .run()
        .orFail();
  }

  /** Its product, as {@code mvn package} has laid it out. It runs where it lies. */
  public Path product() {
    return Product.laidOutIn(checkout().root());
  }

  /** Its {@code goplex} command. */
  public Command goplex(Sandbox sandbox, Object... arguments) {
    return sandbox.command(product().resolve("bin/goplex")).args(arguments);
  }
}
