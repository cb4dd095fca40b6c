package dev.goplex.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.harness.Agent;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Patience;
import dev.goplex.harness.UrlAgent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketException;
import java.util.List;

/** The first bytes of each protocol on the daemon's port. {@code headers} are whole lines. */
final class PortOpenings {
  private PortOpenings() {}

  static String http(String line, String headers, Object body) {
    return line
        + " HTTP/1.1\r\n"
        + (headers.startsWith("Host:") ? "" : "Host: 127.0.0.1\r\n")
        + headers
        + "Accept: application/json, text/event-stream\r\nConnection: close\r\n"
        + framed(body);
  }

  static String mcp(String name, String headers) {
    return http("POST /mcp", headers, UrlAgent.initialize(name, Agent.NEWEST_LEGACY));
  }

  static String sse(String headers) {
    return http("GET /sse", headers, "");
  }

  static String lsp(String name, String headers, Folder module) {
    return headers
        + framed(
            Agent.message(
                1,
                "initialize",
                EditorKind.quick().named(name).initializeParams(List.of(module.root()))));
  }

  static String bearer(String token) {
    return "Authorization: Bearer " + token + "\r\n";
  }

  /** Connects as this user, and sends a text. */
  static Socket send(int port, String text) throws IOException {
    Socket socket = new Socket(Loopback.ADDRESS, port);
    socket.setSoTimeout((int) Patience.LIMIT.toMillis());
    socket.getOutputStream().write(text.getBytes(UTF_8));
    return socket;
  }

  /** All that comes back until the daemon hangs up. */
  static String ask(int port, String text) throws IOException {
    try (Socket socket = send(port, text)) {
      return rest(socket);
    }
  }

  static String rest(Socket socket) {
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    try {
      socket.getInputStream().transferTo(heard);
    } catch (SocketException reset) {
      // Hanging up on unread bytes resets the connection.
    } catch (IOException silent) {
      throw new UncheckedIOException(silent);
    }
    return heard.toString(ISO_8859_1);
  }

  private static String framed(Object body) {
    return "Content-Length: " + body.toString().getBytes(UTF_8).length + "\r\n\r\n" + body;
  }
}
