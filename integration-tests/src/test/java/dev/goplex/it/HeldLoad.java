package dev.goplex.it;

import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;

/** A go command that does not list packages until it is released, so that gopls keeps loading. */
final class HeldLoad {
  private final Sandbox sandbox;

  HeldLoad(Sandbox sandbox) {
    this.sandbox = sandbox;
    sandbox.delete("bin/go");
    sandbox.script(
        "bin/go",
        """
        case "$*" in *-compiled=true*) while [ -e '%s' ]; do sleep 0.1; done ;; esac
        exec '%s' "$@"
        """
            .formatted(sandbox.write("load-held", ""), Toolchain.go()));
  }

  void release() {
    sandbox.delete("load-held");
  }
}
