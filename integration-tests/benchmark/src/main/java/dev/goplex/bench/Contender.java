package dev.goplex.bench;

import dev.goplex.harness.Command;
import dev.goplex.harness.Sandbox;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A server under measurement, and the command by which a client starts it.
 *
 * @param service starts what must run before any client does
 */
record Contender(String name, Function<Sandbox, Command> command, Consumer<Sandbox> service) {
  static final Contender GOPLEX = new Contender("goplex", Sandbox::proxy);
  static final Contender DROWSY_GOPLEX =
      new Contender("goplex", sandbox -> sandbox.proxy().with("GOPLEX_HIBERNATE_AFTER", "5s"));
  static final Contender GOPLS_MCP = new Contender("gopls mcp", Sandbox::plainGopls);
  static final Contender GOPLEX_LSP = new Contender("goplex-lsp", Sandbox::lsp);
  static final Contender GOPLS = new Contender("gopls", Sandbox::privateGopls);

  /** Its daemon has its socket in the sandbox, and exits soon after its last editor. */
  static final Contender GOPLS_REMOTE =
      new Contender(
          "gopls -remote",
          sandbox ->
              sandbox
                  .privateGopls("-remote=auto", "-remote.listen.timeout=5s")
                  .with("XDG_RUNTIME_DIR", sandbox.root()));

  /** Its command still needs the address. */
  static final Contender GOPLS_LISTEN =
      new Contender("gopls mcp -listen", sandbox -> sandbox.plainGopls().args("-listen"));

  static final Contender LSPMUX = new Contender("lspmux", Lspmux::client, Lspmux::serve);

  /** Where in the sandbox the build that {@code --against} names is installed. */
  static final String OTHER_PREFIX = "other-build";

  static final Contender OTHER_BUILD =
      new Contender(
          "the other build",
          sandbox -> sandbox.command(sandbox.path(OTHER_PREFIX + "/bin/gopls-mcp-proxy")));

  static final Contender OTHER_BUILD_LSP =
      new Contender(
          "the other build",
          sandbox -> sandbox.command(sandbox.path(OTHER_PREFIX + "/bin/goplex-lsp")));

  Contender(String name, Function<Sandbox, Command> command) {
    this(name, command, sandbox -> {});
  }

  boolean isGoplex() {
    return equals(GOPLEX) || equals(DROWSY_GOPLEX) || equals(GOPLEX_LSP);
  }
}
