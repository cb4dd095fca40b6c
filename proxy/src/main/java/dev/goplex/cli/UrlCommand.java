package dev.goplex.cli;

import dev.goplex.connect.Attachment;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex url}. */
@Command(name = "url", description = "Start the daemon if need be, and print its address.")
final class UrlCommand implements Callable<Integer> {
  @Option(
      names = {"-lsp", "--lsp"},
      description = "HOST:PORT for LSP over TCP.")
  boolean lsp;

  @Option(
      names = {"-sse", "--sse"},
      description = "The URL for MCP over SSE, which is not served.")
  boolean sse;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    if (lsp && sse) {
      Terminal.complain("give --lsp or --sse, not both");
      return 2;
    }
    if (!lsp) {
      throw new IOException("only --lsp is served; agents connect through \"goplex mcp\"");
    }
    Attachment attachment = flags.connector().attach("lsp", flags.folder());
    attachment.link().close();
    System.out.println("127.0.0.1:" + attachment.port());
    return 0;
  }
}
