package dev.goplex.bench;

import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The crate lspmux in front of gopls, with its default settings but for a socket in the sandbox.
 */
final class Lspmux {
  /**
   * gopls asks for its settings before lspmux has a client to pass that to, and would wait for
   * ever.
   */
  static final EditorKind EDITOR =
      EditorKind.full().withCapability("/workspace/configuration", false);

  private static final String VERSION = "0.3.0";
  private static final String PROGRAM = "bin/lspmux";
  private static final String SOCKET = "lspmux.sock";

  private Lspmux() {}

  /** The one on PATH; else one that cargo installs into the checkout's build folder. */
  static Path locate() {
    return onPath("lspmux").orElseGet(Lspmux::install);
  }

  static void addTo(Sandbox sandbox, Path program) {
    sandbox.link(PROGRAM, program);
    String address = Json.object("path", sandbox.path(SOCKET).toString()).get("path").toString();
    sandbox.write(
        "home/.config/lspmux/config.toml", "listen = " + address + "\nconnect = " + address + "\n");
  }

  static void serve(Sandbox sandbox) {
    Path socket = sandbox.path(SOCKET);
    if (Files.exists(socket)) {
      sandbox.delete(SOCKET);
    }
    Child server = sandbox.command(sandbox.path(PROGRAM), "server").start();
    Patience.await("lspmux to listen")
        .until(() -> Files.exists(socket) || !server.process().isAlive());
    if (!server.process().isAlive()) {
      throw new AssertionError("lspmux did not start: " + server);
    }
  }

  static Command client(Sandbox sandbox) {
    return sandbox.command(sandbox.path(PROGRAM), "client", "--server-path", Toolchain.gopls());
  }

  private static Path install() {
    Path root = Product.checkout().resolve("target/lspmux-" + VERSION);
    if (!Files.isExecutable(root.resolve(PROGRAM))) {
      Path cargo =
          onPath("cargo")
              .orElseThrow(
                  () -> new IllegalStateException("--lspmux needs lspmux or cargo on PATH"));
      System.err.println("installing lspmux " + VERSION + " into " + root);
      new Command(List.of(), Product.checkout(), System.getenv(), child -> {})
          .args(cargo, "install", "lspmux", "--locked", "--version", VERSION, "--root", root)
          .run()
          .orFail();
    }
    return root.resolve(PROGRAM);
  }

  private static Optional<Path> onPath(String name) {
    return Stream.of(System.getenv("PATH").split(":", -1))
        .map(folder -> Path.of(folder, name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }
}
