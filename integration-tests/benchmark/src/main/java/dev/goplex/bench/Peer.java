package dev.goplex.bench;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** A server that the user adds. It takes part wherever the server that it stands in for does. */
record Peer(Contender contender, Contender standsInFor) {
  static final Peer LSPMUX = new Peer(Contender.LSPMUX, Contender.GOPLS);

  private static final Pattern FORM = Pattern.compile("(\\w[\\w .+-]{0,23})=(mcp:|lsp:)?+(\\S.*)");

  static Peer parse(String argument) {
    Matcher parts = FORM.matcher(argument);
    if (!parts.matches()) {
      throw new TypeConversionException(
          "expected NAME=COMMAND or NAME=lsp:COMMAND, with a NAME of up to 24 letters, digits, spaces or . _ + -");
    }
    String line = "exec " + parts.group(3);
    return new Peer(
        new Contender(
            parts.group(1),
            sandbox ->
                sandbox
                    .command("/bin/sh", "-c", line)
                    .with("PATH", sandbox.path("bin") + ":" + System.getenv("PATH"))),
        "lsp:".equals(parts.group(2)) ? Contender.GOPLS : Contender.GOPLS_MCP);
  }
}
