package dev.goplex.bridge;

import static java.util.Objects.requireNonNull;

import dev.goplex.connect.Attachment;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Limits;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An agent's bridge. It answers {@code initialize} and {@code server/discover} itself, so that the
 * agent never waits for a daemon to start before it gets those answers.
 */
public final class McpBridge implements Runnable {
  private static final long GRACE_MILLIS = 3000;
  private static final byte[] NEWLINE = {'\n'};
  private static final byte[] EMPTY = {'{', '}'};

  private final Stdio stdio = Stdio.ofProcess();
  private final DaemonConnector connector;
  private final @Nullable RemoteConnector remote;
  private final ClientLog log;
  private final String program;

  /** One for each folder that still owes a reply. The last is that of {@link #folder}. */
  private final List<Relay> relays = new ArrayList<>();

  private final WorkspaceFinder finder;
  private final PrivateCalls privateCalls;
  private final AnswerNotes notes = new AnswerNotes();
  private final @Nullable WorkspaceLocator locator;
  private final @Nullable Standby standby;
  private final @Nullable AgentWorktree worktree;
  private volatile @Nullable Path folder;

  /** The client's {@code initialize}, which each daemon is told. */
  private byte @Nullable [] opening;

  /** How a bridge chooses the folder that it serves. */
  public enum Mode {
    /** Serves the folder that it was given. */
    FIXED,
    /** Follows the agent into other work trees of the repository. */
    FOLLOWING,
    /**
     * Like FOLLOWING, but also waits for a workspace to appear, and follows the client's MCP roots.
     */
    ANYWHERE,
    /** Like ANYWHERE, but lists no tools while there is no workspace. */
    STANDBY
  }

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
      Mode mode,
      ClientLog log) {
    this.connector = connector;
    this.remote = remote;
    this.finder = finder;
    this.folder = folder;
    this.log = log;
    this.program = program;
    privateCalls = new PrivateCalls(connector, notes);
    standby = mode == Mode.STANDBY ? new Standby(this) : null;
    locator =
        mode == Mode.ANYWHERE || mode == Mode.STANDBY
            ? new WorkspaceLocator(this, connector, finder, start, standby != null)
            : null;
    Repository repository = mode == Mode.FIXED ? null : Repository.of(RealPaths.of(start));
    worktree = repository == null ? null : new AgentWorktree(repository, RealPaths.of(start));
  }

  /** Relays until the input ends, and returns the exit code. */
  public int relay() throws IOException, InterruptedException {
    log.open();
    startRelay();
    if (folder != null) {
      current().wake();
    }
    Watchdog.start(this);
    while (true) {
      try {
        byte[] line = stdio.readLine();
        if (line == null) {
          boolean attached = true;
          for (Relay relay : liveRelays()) {
            attached = relay.finish(GRACE_MILLIS);
          }
          return attached ? 0 : 1;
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
    for (Relay relay : liveRelays()) {
      relay.ping();
    }
    if (locator != null) {
      locator.tick();
    }
  }

  /** The side of a relay, which serves one folder for good. */
  private final class FolderSide implements Relay.Side {
    private final @Nullable Path served = folder;

    @Override
    public Attachment attach() throws IOException {
      return attachTo(served);
    }

    @Override
    public void deliver(byte[] message) {
      McpBridge.this.deliver(message);
    }

    @Override
    public void fail(byte[] request, String reason) {
      failIn(served, request, reason);
    }

    @Override
    public boolean isRepeatable(byte[] request, List<?> writes) {
      return !McpReplies.calls(request, writes);
    }

    @Override
    public boolean listens() {
      return false;
    }
  }

  private void startRelay() {
    Relay relay = new Relay(new FolderSide(), program);
    synchronized (relays) {
      if (opening != null) {
        relay.send(Journal.Kind.STATE, opening, false);
      }
      relays.add(relay);
    }
    relay.start();
  }

  private Relay current() {
    synchronized (relays) {
      return relays.get(relays.size() - 1);
    }
  }

  /** Ends the relays of earlier folders that owe no more replies, and gives the rest. */
  private List<Relay> liveRelays() {
    synchronized (relays) {
      for (int i = relays.size() - 2; i >= 0; i--) {
        if (relays.get(i).endIfIdle()) {
          relays.remove(i);
        }
      }
      return new ArrayList<>(relays);
    }
  }

  private Attachment attachTo(@Nullable Path known) throws IOException {
    if (known == null) {
      throw new IOException(WorkspaceLocator.NO_MODULE);
    }
    if (remote != null) {
      log.note("using the daemon at " + remote.server());
      return remote.attach("mcp", known);
    }
    Attachment attachment = privateCalls.attach(known);
    String how = attachment.started() ? "started the daemon" : "daemon already running";
    log.note(
        attachment.port() == 0
            ? "started a private daemon"
            : how + " at http://localhost:" + attachment.port());
    return attachment;
  }

  void deliver(byte[] message) {
    byte[] whole = notes.addTo(message);
    log.trace("Received", whole);
    stdio.write(whole, NEWLINE);
  }

  void fail(byte[] request, String reason) {
    failIn(folder, request, reason);
  }

  private void failIn(@Nullable Path known, byte[] request, String reason) {
    byte[] reply = known == null ? null : privateCalls.serve(request, reason, known);
    if (reply == null) {
      reply = McpReplies.failure(request, reason);
    }
    if (reply != null) {
      deliver(reply);
    }
  }

  /** Null while no workspace is known. */
  @Nullable Path folder() {
    return folder;
  }

  /** Serves later requests from another folder, or from none. Earlier ones stay with theirs. */
  void moveTo(@Nullable Path found) {
    Path old = folder;
    if (Objects.equals(old, found)) {
      return;
    }
    folder = found;
    startRelay();
    liveRelays();
    if (standby != null && (old == null || found == null)) {
      standby.announce();
    }
  }

  /** Sends a request to the daemon of the folder that the agent works in now. */
  void forward(Envelope request) throws IOException {
    if (worktree != null && request.method().equals("tools/call")) {
      Path moved = worktree.moved();
      if (moved != null && finder.find(moved) != null) {
        moveTo(moved);
        worktree.followed();
      }
      String worktreeNote = worktree.worktreeNote(request);
      if (worktreeNote != null) {
        notes.expect(requireNonNull(request.member("id")), worktreeNote);
      }
    }
    current().send(Journal.Kind.REQUEST, request.bytes(), true);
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
        onNotification(message);
        for (Relay relay : liveRelays()) {
          relay.send(Journal.Kind.NOTE, line, false);
        }
        return;
      }
      if (id != null) {
        if (!answerOpening(method, id, message)
            && !(standby != null && standby.handle(id, message))
            && !(locator != null && locator.handle(message))) {
          forward(message);
        }
        return;
      }
    } catch (IOException notAnObject) {
      // A batch, or a broken message: the daemon knows what to say to either.
    }
    current().send(Journal.Kind.REQUEST, line, true);
  }

  private void onNotification(Envelope notification) throws IOException {
    if (locator != null) {
      locator.onNotification(notification);
    }
    if (standby != null && notification.method().equals("notifications/cancelled")) {
      standby.cancel(McpReplies.params(notification).get("requestId"));
    }
  }

  private byte[] openingResult(Map<String, Object> params, boolean discover) throws IOException {
    if (locator != null) {
      locator.open(params);
    }
    byte[] result =
        discover
            ? McpOpening.discoverResult(toolset())
            : McpOpening.initializeResult(PlainJson.text(params.get("protocolVersion")), toolset());
    return standby == null ? result : standby.adaptOpeningResult(result, params, folder != null);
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
              ? JsonRpc.result(id, openingResult(params, true))
              : JsonRpc.response(id, "error", refusal));
    } else if (McpOpening.isModern(meta)) {
      return false;
    } else if (method.equals("ping")) {
      deliver(JsonRpc.result(id, EMPTY));
    } else {
      deliver(JsonRpc.result(id, openingResult(params, false)));
      synchronized (relays) {
        if (opening == null) {
          opening = message.bytes();
          current().send(Journal.Kind.STATE, message.bytes(), false);
        }
      }
    }
    return true;
  }
}
