package dev.goplex.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Programs from package registries, kept under {@code target} from run to run. */
public final class Downloaded {
  /** The agent clients need a newer Node than Debian has. */
  public static final String NODE = "node@22.23.3";

  private Downloaded() {}

  /** The folder with the programs of these npm packages. */
  public static Path fromNpm(String name, List<String> packages) {
    Outside.program("node", "nodejs");
    Object[] line = {
      Outside.program("npm", "npm"),
      "install",
      "--prefix",
      ".",
      "--no-package-lock",
      "--no-audit",
      "--no-fund"
    };
    return install(name, line, packages).resolve("node_modules/.bin");
  }

  /** The prefix of these packages of conda-forge. Flags of micromamba may stand among them. */
  public static Path fromCondaForge(String name, String... packages) {
    Object[] line = {
      Outside.program("micromamba", "micromamba"),
      "create",
      "-qy",
      "-p",
      "./env",
      "-c",
      "conda-forge"
    };
    return install(name, line, List.of(packages)).resolve("env");
  }

  private static synchronized Path install(String name, Object[] installer, List<String> packages) {
    Folder folder = new Folder(Product.checkout().resolve("integration-tests/target/" + name));
    if (!Files.exists(folder.path("installed"))
        || !folder.read("installed").equals(packages.toString())) {
      Product.asDeveloper(installer).args(packages.toArray()).in(folder).runLong();
      folder.write("installed", packages.toString());
    }
    return folder.root();
  }
}
