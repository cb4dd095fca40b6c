package dev.goplex.bench;

import dev.goplex.harness.Command;
import dev.goplex.harness.Sandbox;
import java.util.function.Function;

/** A server under measurement, and the command by which a client starts it. */
record Contender(String name, Function<Sandbox, Command> command) {
  static final Contender GOPLEX = new Contender("goplex", Sandbox::proxy);
  static final Contender GOPLS_MCP = new Contender("gopls mcp", Sandbox::plainGopls);
}
