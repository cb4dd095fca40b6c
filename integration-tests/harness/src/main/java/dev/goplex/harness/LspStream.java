package dev.goplex.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.net.Socket;
import java.util.Optional;

/** LSP's framing, on a process's stdio or on a socket. */
final class LspStream {
  private static final String LENGTH = "Content-Length: ";

  private final InputStream in;
  private final OutputStream out;
  private final Closeable endOfInput;

  private LspStream(InputStream in, OutputStream out, Closeable endOfInput) {
    this.in = new BufferedInputStream(in);
    this.out = out;
    this.endOfInput = endOfInput;
  }

  static LspStream of(Child server) {
    Process process = server.process();
    return new LspStream(process.getInputStream(), process.getOutputStream(), server::endInput);
  }

  static LspStream of(Socket socket) {
    return Unchecked.get(
        () -> {
          socket.setTcpNoDelay(true);
          return new LspStream(socket.getInputStream(), socket.getOutputStream(), socket);
        });
  }

  static byte[] frame(String body) {
    return (LENGTH + body.getBytes(UTF_8).length + "\r\n\r\n" + body).getBytes(UTF_8);
  }

  synchronized void write(byte[] bytes) throws IOException {
    out.write(bytes);
    out.flush();
  }

  void endInput() {
    Unchecked.run(endOfInput::close);
  }

  /**
   * The next message, or empty at the end.
   *
   * @throws ProtocolException if the server wrote anything else
   */
  Optional<JsonNode> read() throws IOException {
    int length = -1;
    for (String line = line(); !line.equals("\r\n"); line = line()) {
      if (line.isEmpty()) {
        return Optional.empty();
      } else if (line.startsWith(LENGTH) && line.endsWith("\r\n")) {
        length = Integer.parseInt(line.substring(LENGTH.length()).strip());
      } else if (!line.startsWith("Content-Type: ")) {
        throw new ProtocolException("not a header: " + line);
      }
    }
    if (length < 0) {
      throw new ProtocolException("a message with no length");
    }
    byte[] body = in.readNBytes(length);
    if (body.length < length) {
      return Optional.empty();
    }
    String text = new String(body, UTF_8);
    try {
      return Optional.of(Json.parse(text));
    } catch (UncheckedIOException notJson) {
      throw new ProtocolException("not JSON: " + text);
    }
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next >= 0; next = in.read()) {
      line.append((char) next);
      if (next == '\n') {
        break;
      }
    }
    return line.toString();
  }
}
