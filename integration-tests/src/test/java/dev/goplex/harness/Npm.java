package dev.goplex.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Packages from npm, kept under {@code target} from run to run. */
public final class Npm {
  /** The clients need a newer Node than Debian has. */
  public static final String NODE = "node@22.23.3";

  private Npm() {}

  /**
   * The folder with the programs of these packages. npm runs in the user's own environment, which
   * says where packages come from.
   */
  public static synchronized Path install(String name, List<String> packages) {
    Outside.program("node", "nodejs");
    Path npm = Outside.program("npm", "npm");
    Folder folder = new Folder(Product.checkout().resolve("integration-tests/target/" + name));
    if (!Files.exists(folder.path("installed"))
        || !folder.read("installed").equals(packages.toString())) {
      Child child =
          new Command(List.of(), folder.root(), System.getenv(), started -> {})
              .args(npm, "install", "--prefix", ".", "--no-package-lock", "--no-audit", "--no-fund")
              .args(packages.toArray())
              .start();
      try {
        assertThat(
                Unchecked.get(() -> child.process().waitFor(4, TimeUnit.MINUTES))
                    && child.awaitExit() == 0)
            .as("the success of %s", child)
            .isTrue();
      } finally {
        child.process().destroyForcibly();
      }
      folder.write("installed", packages.toString());
    }
    return folder.path("node_modules/.bin");
  }
}
