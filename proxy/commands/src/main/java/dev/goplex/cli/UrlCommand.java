package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.connect.Attachment;
import dev.goplex.state.BearerToken;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Handshake;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex url}. */
@Command(
    name = "url",
    description = "Start the daemon if need be, and print its URL for MCP over Streamable HTTP.")
final class UrlCommand implements Callable<Integer> {
  @Option(
      names = {"-lsp", "--lsp"},
      description = "Print HOST:PORT for LSP over TCP instead.")
  boolean lsp;

  @Option(
      names = {"-sse", "--sse"},
      description = "Print the URL for MCP over HTTP+SSE instead.")
  boolean sse;

  @Option(
      names = {"-token", "--token"},
      description = "Print the token for \"Authorization: Bearer\" instead.")
  boolean token;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    if (Stream.of(lsp, sse, token).filter(given -> given).count() > 1) {
      Terminal.complain("give only one of --lsp, --sse and --token");
      return 2;
    }
    System.out.println(
        token ? BearerToken.of(StateFolder.of(System.getenv()), Handshake.nonce()) : address());
    return 0;
  }

  private String address() throws IOException {
    // Attach as an editor, because attaching as an agent would start to load the workspace.
    Attachment attachment = flags.connector().attach("lsp", flags.folder());
    try (DaemonLink link = attachment.link()) {
      Object answer = PlainJson.parse(link.control("url"));
      if (PlainJson.at(answer, "error") instanceof String error) {
        throw new IOException(error);
      }
      String address = "127.0.0.1:" + attachment.port();
      String dir =
          URLEncoder.encode(PlainJson.text(PlainJson.at(answer, "dir")), UTF_8)
              .replace("%2F", "/")
              .replace("+", "%20");
      return lsp
          ? address
          : "http://" + address + (sse ? "/sse" : "/mcp") + (dir.isEmpty() ? "" : "?dir=" + dir);
    }
  }
}
