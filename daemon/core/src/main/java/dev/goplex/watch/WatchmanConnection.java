package dev.goplex.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.toolchain.Executables;
import dev.goplex.wire.Limits;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A connection to the user's Watchman, in its JSON protocol: each command and each answer is one
 * line. Its methods block.
 */
final class WatchmanConnection implements Closeable {
  private static final long ANSWER_SECONDS = 60;

  private final SocketChannel channel;
  private final Selector selector;

  /** Watchman has understood a command, and refuses it. */
  static final class Refusal extends IOException {
    Refusal(String message) {
      super(message);
    }
  }

  /** Connects, which starts Watchman if it does not run yet. */
  WatchmanConnection(Map<String, String> environment) throws IOException {
    String socket = environment.getOrDefault("WATCHMAN_SOCK", "");
    channel =
        SocketChannel.open(
            UnixDomainSocketAddress.of(socket.isEmpty() ? askForSocket(environment) : socket));
    selector = Selector.open();
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
  }

  /** The {@code watchman} on PATH; null if there is none. */
  private static @Nullable Path program(Map<String, String> environment) {
    return Executables.find(environment.get("PATH"), "watchman");
  }

  JsonNode ask(Object... command) throws IOException {
    byte[] json = Json.bytes(Json.array(List.of(command)));
    ByteBuffer request = ByteBuffer.allocate(json.length + 1).put(json).put((byte) '\n').flip();
    channel.write(request);
    if (request.hasRemaining()) {
      throw new IOException("Watchman does not read its commands");
    }
    JsonNode answer = parse(readLine());
    if (answer.has("error")) {
      throw new Refusal(answer.path("error").asText());
    }
    return answer;
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }

  /**
   * Reads one answer. The connection has no subscriptions, so nothing can follow the answer's line.
   */
  private byte[] readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    ByteBuffer piece = ByteBuffer.allocate(16 << 10);
    while (line.size() <= Limits.MESSAGE_BYTES) {
      selector.selectedKeys().clear();
      if (selector.select(TimeUnit.SECONDS.toMillis(ANSWER_SECONDS)) == 0) {
        throw new IOException("Watchman did not answer within " + ANSWER_SECONDS + " s");
      }
      int length = channel.read(piece.clear());
      if (length < 0) {
        throw new IOException("Watchman has hung up");
      }
      line.write(piece.array(), 0, length);
      if (length > 0 && piece.get(length - 1) == '\n') {
        return line.toByteArray();
      }
    }
    throw new IOException("Watchman's answer is larger than the limit of 64 MB");
  }

  private static String askForSocket(Map<String, String> environment) throws IOException {
    Path program = program(environment);
    if (program == null) {
      throw new IOException("watchman is not on PATH");
    }
    Process process =
        new ProcessBuilder(program.toString(), "--no-pretty", "get-sockname")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    process
        .onExit()
        .completeOnTimeout(process, ANSWER_SECONDS, TimeUnit.SECONDS)
        .thenAccept(late -> late.toHandle().destroyForcibly());
    // This command may start a Watchman server that keeps the pipe open. So read one line, and do
    // not wait for the end of the output.
    try (BufferedReader output = process.inputReader(UTF_8)) {
      JsonNode answer = parse(Objects.toString(output.readLine(), "").getBytes(UTF_8));
      return answer.path("unix_domain").asText(answer.path("sockname").asText());
    }
  }

  private static JsonNode parse(byte[] line) throws IOException {
    try {
      return Json.parse(line);
    } catch (RpcError notJson) {
      throw new IOException("cannot read Watchman's answer: " + notJson.getMessage(), notJson);
    }
  }
}
