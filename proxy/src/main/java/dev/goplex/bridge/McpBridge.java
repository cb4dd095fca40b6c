package dev.goplex.bridge;

import dev.goplex.connect.Attachment;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Limits;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An agent's bridge. It opens the conversation itself, so that a client never waits for that. */
public final class McpBridge implements Relay.Side, Runnable {
  private static final long GRACE_MILLIS = 3000;
  private static final byte[] NEWLINE = {'\n'};
  private static final byte[] EMPTY = {'{', '}'};

  private final Stdio stdio = Stdio.ofProcess();
  private final DaemonConnector connector;
  private final @Nullable RemoteConnector remote;
  private final ClientLog log;
  private final Relay relay;
  private final @Nullable Anywhere search;
  private volatile @Nullable Path folder;
  private boolean opened;

  /**
   * With no {@code folder}, the workspace is found later: from {@code start}, or from what the
   * client says.
   */
  public McpBridge(
      String program,
      DaemonConnector connector,
      @Nullable RemoteConnector remote,
      WorkspaceFinder finder,
      Path start,
      @Nullable Path folder,
      ClientLog log) {
    this.connector = connector;
    this.remote = remote;
    this.folder = folder;
    this.log = log;
    this.relay = new Relay(this, program);
    this.search = folder == null ? new Anywhere(this, connector, finder, start) : null;
  }

  /** Relays until the input ends, and returns the exit code. */
  public int relay() throws IOException, InterruptedException {
    log.open();
    relay.start();
    if (folder != null) {
      relay.wake();
    }
    Watchdog.start(this);
    while (true) {
      try {
        byte[] line = stdio.readLine();
        if (line == null) {
          return relay.finish(GRACE_MILLIS) ? 0 : 1;
        }
        if (line.length > 1 || (line.length == 1 && line[0] != '\r')) {
          receive(line);
        }
      } catch (Stdio.TooLarge e) {
        deliver(JsonRpc.error(null, JsonRpc.INVALID_REQUEST, Limits.MESSAGE_TOO_LARGE));
      }
    }
  }

  /** The timer's tick. */
  @Override
  public void run() {
    relay.ping();
    if (search != null) {
      search.tick();
    }
  }

  @Override
  public Attachment attach() throws IOException {
    Path known = folder;
    if (known == null) {
      throw new IOException(Anywhere.NO_MODULE);
    }
    if (remote != null) {
      log.note("using the daemon at " + remote.server());
      return remote.attach("mcp", known);
    }
    Attachment attachment = connector.attach("mcp", known);
    String how = attachment.started() ? "started the daemon" : "daemon already running";
    log.note(how + " at http://localhost:" + attachment.port());
    return attachment;
  }

  @Override
  public void deliver(byte[] message) {
    log.trace("Received", message);
    stdio.write(message, NEWLINE);
  }

  @Override
  public void fail(byte[] request, String reason) {
    byte[] reply = McpReplies.failure(request, reason);
    if (reply != null) {
      deliver(reply);
    }
  }

  @Override
  public boolean isRepeatable(byte[] request, List<?> writes) {
    return !McpReplies.calls(request, writes);
  }

  @Override
  public boolean listens() {
    return false;
  }

  /** Settles the folder, if that is still open, and sends a request that has waited for it. */
  void proceed(Path found, byte[] request) {
    if (folder == null) {
      folder = found;
    }
    relay.send(Journal.Kind.REQUEST, request, true);
  }

  private String toolset() {
    Path known = folder;
    return connector.toolset(known == null ? RealPaths.of(Path.of("")) : known);
  }

  private void receive(byte[] line) {
    log.trace("Sending", line);
    try {
      Envelope message = new Envelope(line);
      byte[] id = message.member("id");
      String method = message.method();
      if (id == null && !method.isEmpty()) {
        if (search != null && method.equals("notifications/cancelled")) {
          search.cancel(message);
        }
        relay.send(Journal.Kind.NOTE, line, false);
        return;
      }
      if (id != null
          && (answerOpening(method, id, message)
              || (search != null && search.takes(message, folder != null)))) {
        return;
      }
    } catch (IOException notAnObject) {
      // A batch, or a broken message: the daemon knows what to say to either.
    }
    relay.send(Journal.Kind.REQUEST, line, true);
  }

  /** Answers the requests that need no daemon; false for any other. */
  private boolean answerOpening(String method, byte[] id, Envelope message) throws IOException {
    boolean discover = method.equals("server/discover");
    if ((!discover && !method.equals("initialize") && !method.equals("ping"))
        || id[0] == '{'
        || id[0] == '[') {
      return false;
    }
    Map<String, Object> params = McpReplies.params(message);
    Map<String, Object> meta = McpReplies.meta(params);
    if (discover) {
      byte[] refusal = McpOpening.refusal(meta);
      deliver(
          refusal == null
              ? JsonRpc.result(id, McpOpening.discoverResult(toolset()))
              : JsonRpc.response(id, "error", refusal));
    } else if (McpOpening.isModern(meta)) {
      return false;
    } else if (method.equals("ping")) {
      deliver(JsonRpc.result(id, EMPTY));
    } else {
      deliver(
          JsonRpc.result(
              id,
              McpOpening.initializeResult(
                  PlainJson.text(params.get("protocolVersion")), toolset())));
      if (!opened) {
        relay.send(Journal.Kind.STATE, message.bytes(), false);
      }
      opened = true;
      if (search != null) {
        search.noteCapabilities(params.get("capabilities"));
      }
    }
    return true;
  }
}
