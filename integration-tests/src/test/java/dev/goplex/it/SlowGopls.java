package dev.goplex.it;

import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;

/** A wrapper around the real gopls that, while it is held, does not get to start it. */
final class SlowGopls {
  private final Sandbox sandbox;
  private final Path script;

  SlowGopls(Sandbox sandbox) {
    this.sandbox = sandbox;
    this.script =
        sandbox.script(
            "slow/gopls",
            """
        while [ -e '%s' ]; do sleep 0.1; done
        exec '%s' "$@"
        """
                .formatted(sandbox.path("slow/held"), Toolchain.gopls()));
  }

  Command proxy(Folder folder) {
    return sandbox.proxy("-gopls", script).in(folder);
  }

  void hold() {
    sandbox.write("slow/held", "");
  }

  void release() {
    sandbox.delete("slow/held");
  }
}
