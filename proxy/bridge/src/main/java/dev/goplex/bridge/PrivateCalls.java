package dev.goplex.bridge;

import dev.goplex.connect.Attachment;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.state.Installation;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.GoEnv;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Serves an agent where the shared daemon cannot be started or reached: by a private daemon. Where
 * not even a temporary folder can be written, each request gets a new gopls process, which is slow
 * but never stale.
 */
final class PrivateCalls {
  /**
   * After a failed attempt to attach, the next one waits this many times as long as that attempt
   * took.
   */
  private static final int PAUSE_FACTOR = 10;

  private static final long CALL_ID = 2;
  private static final long ANSWER_MINUTES = 10;

  private final DaemonConnector connector;
  private DaemonConnector.@Nullable Unavailable cause;
  private long nextTry = System.nanoTime();
  private final Set<String> told = new HashSet<>();
  private final AnswerNotes notes;

  PrivateCalls(DaemonConnector connector, AnswerNotes notes) {
    this.notes = notes;
    this.connector = connector;
  }

  /** Attaches to a daemon, and notes whether that is impossible here. */
  synchronized Attachment attach(Path folder) throws IOException {
    long begun = System.nanoTime();
    if (cause != null && begun - nextTry < 0) {
      throw cause;
    }
    cause = null;
    try {
      return attachToEither(folder);
    } catch (DaemonConnector.Unavailable unavailable) {
      cause = unavailable;
      nextTry = System.nanoTime() + (System.nanoTime() - begun) * PAUSE_FACTOR;
      throw unavailable;
    }
  }

  private Attachment attachToEither(Path folder) throws IOException {
    try {
      return connector.attach("mcp", folder);
    } catch (DaemonConnector.Unavailable unavailable) {
      Attachment own = connector.attachPrivately(folder, unavailable);
      tellOnce(
          unavailable.getMessage()
              + ". So a private daemon answers. It has all the tools, but shares its gopls with nobody.");
      return own;
    }
  }

  private void tellOnce(String note) {
    if (told.add(note)) {
      notes.addToNextAnswer("Note: " + note);
    }
  }

  /**
   * Has a private gopls answer a request that failed because no daemon is available. Returns null
   * if the request failed for another reason, or if gopls cannot answer it either.
   */
  synchronized byte @Nullable [] serve(byte[] message, String reason, Path folder) {
    if (cause == null || !reason.equals(cause.getMessage())) {
      return null;
    }
    try {
      Envelope request = new Envelope(message);
      byte[] id = request.member("id");
      boolean call = request.method().equals("tools/call");
      if (id == null || !(call || request.method().equals("tools/list"))) {
        return null;
      }
      Map<String, Object> params = McpReplies.params(request);
      Map<String, Object> plain = new LinkedHashMap<>(params);
      plain.remove("_meta");
      Envelope reply = ask(request.method(), plain, folder);
      byte[] result = reply.member("result");
      if (result == null) {
        return null;
      }
      if (call) {
        tellOnce(
            reason
                + ". So a private gopls answers. It is slower, has only its own eight tools,"
                + " covers one module and one build, and can miss a broken go.mod; confirm with go vet ./...");
      }
      return McpReplies.result(id, params, result, !call);
    } catch (IOException goplsFails) {
      return null;
    }
  }

  private Envelope ask(String method, Map<String, Object> params, Path folder) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(connector.gopls().toString(), "mcp").directory(folder.toFile());
    String flags = GoEnv.value(builder.environment(), "GOFLAGS");
    if (flags.contains("-mod=mod")) {
      builder.environment().put("GOFLAGS", flags.replace("-mod=mod", "-mod=readonly"));
    }
    Process gopls = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    // On a timeout gopls is killed, which closes the pipe and so ends the read below.
    CompletableFuture.delayedExecutor(ANSWER_MINUTES, TimeUnit.MINUTES)
        .execute(gopls::destroyForcibly);
    try {
      Stdio pipes = new Stdio(gopls.getInputStream(), gopls.getOutputStream());
      Object opening =
          PlainJson.of(
              "protocolVersion",
              McpOpening.LEGACY.get(0),
              "capabilities",
              Map.of(),
              "clientInfo",
              PlainJson.of("name", "goplex", "version", Installation.VERSION));
      send(gopls, JsonRpc.request(1, "initialize", PlainJson.bytes(opening)));
      awaitReply(pipes, 1);
      send(gopls, JsonRpc.notification("notifications/initialized", null));
      send(gopls, JsonRpc.request(CALL_ID, method, PlainJson.bytes(params)));
      return awaitReply(pipes, CALL_ID);
    } finally {
      gopls.destroyForcibly();
    }
  }

  private static void send(Process gopls, byte[] message) throws IOException {
    gopls.getOutputStream().write(message);
    gopls.getOutputStream().write('\n');
    gopls.getOutputStream().flush();
  }

  private static Envelope awaitReply(Stdio pipes, long id) throws IOException {
    for (byte[] line = pipes.readLine(); line != null; line = pipes.readLine()) {
      Envelope message = new Envelope(line);
      if (message.method().isEmpty() && Arrays.equals(message.member("id"), PlainJson.bytes(id))) {
        return message;
      }
    }
    throw new EOFException("gopls has exited");
  }
}
