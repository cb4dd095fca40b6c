package dev.goplex.harness;

import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What {@code mvn package} built, installed once for this JVM under a path with a space. */
public final class Product {
  public static final String VERSION = "0.1.0";

  private static final String ARCHIVE = System.getProperty("goplex.archive");

  private Product() {}

  /** An installed program: {@code goplex} or {@code gopls-mcp-proxy}. */
  public static Path program(String name) {
    return Installed.PREFIX.resolve("bin").resolve(name);
  }

  /** The folder with {@code bin} and {@code lib} that the build of a checkout makes. */
  public static Path laidOutIn(Path checkout) {
    return checkout.resolve("daemon/target/goplex-" + VERSION + "/goplex-" + VERSION);
  }

  public static Path tarball() {
    return checkout().resolve("daemon/target/goplex-" + VERSION + ".tar.gz");
  }

  /** The source tree that these classes were built in. */
  public static Path checkout() {
    String classes = Product.class.getProtectionDomain().getCodeSource().getLocation().toString();
    for (Path at = Path.of(URI.create(classes)); at != null; at = at.getParent()) {
      if (Files.isDirectory(at.resolve("integration-tests"))) {
        return at;
      }
    }
    throw new IllegalStateException(classes + " is not inside a goplex checkout");
  }

  /**
   * A command in the checkout, in the developer's own environment, which says where packages come
   * from.
   */
  public static Command asDeveloper(Object... line) {
    return new Command(List.of(), checkout(), System.getenv(), child -> {}).args(line);
  }

  /**
   * Packages the build under test with a runtime; the arguments are those of {@code
   * scripts/package}.
   */
  public static Path archive(Folder out, Object... arguments) {
    return Path.of(
        asDeveloper(checkout().resolve("scripts/package"), "--no-build", "--out", out.root())
            .args(arguments)
            .runLong()
            .strip());
  }

  /** Installs what was last built in a checkout, which is only read. */
  public static void install(Path checkout, Path prefix, Folder home) {
    asDeveloper(checkout.resolve("scripts/install"), "--no-build", "--prefix", prefix)
        // The property tests an archive of scripts/package instead.
        .args(
            checkout.equals(checkout()) && ARCHIVE != null
                ? new Object[] {"--from", ARCHIVE}
                : new Object[0])
        .in(home)
        .with("HOME", home.root())
        .with("PATH", Toolchain.gopls().getParent() + File.pathSeparator + System.getenv("PATH"))
        .run()
        .orFail();
  }

  private static final class Installed {
    static final Path PREFIX = install();

    private static Path install() {
      Folder scratch = Folder.temporary("goplex-product");
      Runtime.getRuntime().addShutdownHook(new Thread(() -> scratch.delete(".")));
      Path prefix = scratch.path("my prefix");
      Product.install(checkout(), prefix, scratch);
      return prefix;
    }
  }
}
