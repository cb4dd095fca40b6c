package dev.goplex.it;

import dev.goplex.harness.Child;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;

/** A Watchman of a sandbox's own. */
final class Watchman {
  private Watchman() {}

  /** Starts it, and has all that the sandbox starts afterwards use it. */
  static Child start(Sandbox sandbox) {
    Path socket = sandbox.path("watchman.sock");
    Child server =
        sandbox
            .command(
                Outside.program("watchman", "watchman"),
                "--foreground",
                "--no-save-state",
                "--sockname=" + socket,
                "--logfile=" + sandbox.path("watchman.log"),
                "--pidfile=" + sandbox.path("watchman.pid"),
                "--statefile=" + sandbox.path("watchman.state"))
            .start();
    Patience.await("Watchman to listen").until(() -> Files.exists(socket));
    sandbox.set("WATCHMAN_SOCK", socket);
    return server;
  }
}
