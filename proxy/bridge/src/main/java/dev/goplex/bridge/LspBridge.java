package dev.goplex.bridge;

import static java.util.Objects.requireNonNull;

import dev.goplex.connect.Attachment;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.wire.Heading;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Limits;
import dev.goplex.wire.LspHeaders;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An editor's bridge. It learns the workspace from {@code initialize}. While the editor's folders
 * are in no workspace, a private gopls serves the editor instead of a daemon.
 */
public final class LspBridge implements Relay.Side, Runnable {
  public static final String PROGRAM = "goplex-lsp";
  private static final long GRACE_MILLIS = 3000;
  private static final int SERVER_NOT_INITIALIZED = -32002;
  private static final int ERROR = 1;
  private static final int WARNING = 2;
  private static final byte[] NULL = {'n', 'u', 'l', 'l'};

  /** The notifications that must be replayed to a new daemon. */
  static final Set<String> STATE =
      Set.of(
          "initialized",
          "textDocument/didOpen",
          "textDocument/didChange",
          "textDocument/didSave",
          "textDocument/didClose",
          "workspace/didChangeWorkspaceFolders",
          "workspace/didChangeConfiguration");

  /**
   * The notifications after which the editor expects diagnostics. They start a daemon if none is
   * attached.
   */
  private static final Set<String> STARTS_DAEMON =
      Set.of("textDocument/didOpen", "textDocument/didChange", "textDocument/didSave");

  private final Stdio stdio = Stdio.ofProcess();
  private final Relay relay = new Relay(this, PROGRAM);
  private final EditorCleanup cleanup = new EditorCleanup();
  private final DaemonConnector connector;
  private final @Nullable RemoteConnector remote;
  private final WorkspaceFinder finder;
  private final ClientLog log;
  private final List<String> privateFlags;
  private volatile @Nullable Path folder;
  private volatile @Nullable PrivatePhase privatePhase;
  private volatile boolean shutDown;

  /** Why no daemon can be started or reached here; empty if that has not happened. */
  private volatile String unavailableReason = "";

  /** {@code privateFlags} go to the gopls of an editor that works in no module. */
  public LspBridge(
      DaemonConnector connector,
      @Nullable RemoteConnector remote,
      WorkspaceFinder finder,
      ClientLog log,
      List<String> privateFlags) {
    this.connector = connector;
    this.remote = remote;
    this.finder = finder;
    this.log = log;
    this.privateFlags = privateFlags;
  }

  /** Relays until {@code exit} or the end of the input, and returns the exit code. */
  public int relay() throws InterruptedException {
    Watchdog.start(this);
    OptionalInt exit = OptionalInt.empty();
    while (exit.isEmpty()) {
      try {
        byte[] message = stdio.readBody();
        exit = message == null ? OptionalInt.of(0) : receive(message);
      } catch (Stdio.TooLarge e) {
        reportEverywhere(
            JsonRpc.INVALID_REQUEST,
            Limits.MESSAGE_TOO_LARGE
                + " and is skipped; if it held a document's text, close that document");
      } catch (IOException broken) {
        reportEverywhere(
            JsonRpc.PARSE_ERROR,
            broken.getMessage() + "; nothing after it can be read, so restart the language server");
        exit = OptionalInt.of(1);
      }
    }
    Integer privateExit = privatePhase == null ? null : privatePhase.finish();
    if (privateExit != null) {
      return Math.max(privateExit, exit.getAsInt());
    }
    return relay.finish(GRACE_MILLIS) ? exit.getAsInt() : 1;
  }

  /** The timer's tick. */
  @Override
  public void run() {
    relay.ping();
    PrivatePhase phase = privatePhase;
    if (phase != null) {
      phase.tick();
    }
  }

  @Override
  public Attachment attach() throws IOException {
    if (remote != null) {
      log.note("using the daemon at " + remote.server());
      return remote.attach("lsp", requireNonNull(folder));
    }
    Attachment attachment;
    try {
      attachment = connector.attach("lsp", requireNonNull(folder));
    } catch (DaemonConnector.Unavailable e) {
      unavailableReason = String.valueOf(e.getMessage());
      throw e;
    }
    log.note(
        (attachment.started() ? "started the daemon" : "daemon already running")
            + " at 127.0.0.1:"
            + attachment.port());
    return attachment;
  }

  @Override
  public void deliver(byte[] message) {
    log.trace("Received", message);
    stdio.write(LspHeaders.of(message), message);
  }

  @Override
  public void fail(byte[] request, String reason) {
    Heading heading = headingOrNone(request);
    if (heading.method().equals("initialize") && reason.equals(unavailableReason)) {
      show(
          WARNING,
          reason
              + ". So a private gopls serves, without goplex's sharing, file watching, settings files and extras.");
      servePrivately(heading, request, List.of());
      return;
    }
    byte[] id = heading.id();
    // If the daemon is gone there is nothing left to shut down, so shutdown succeeds.
    deliver(
        id != null && heading.method().equals("shutdown")
            ? JsonRpc.result(id, NULL)
            : JsonRpc.error(id, JsonRpc.INTERNAL_ERROR, reason));
  }

  @Override
  public boolean isRepeatable(byte[] request, List<?> writes) {
    String method = headingOrNone(request).method();
    return !method.equals("workspace/executeCommand") && !method.equals("shutdown");
  }

  @Override
  public boolean listens() {
    return !shutDown;
  }

  @Override
  public void store(byte[] file) {
    try {
      if (remote != null) {
        remote.mirror().store(file);
      }
    } catch (IOException e) {
      System.err.println(PROGRAM + ": cannot keep a copy of a server's file: " + e.getMessage());
    }
  }

  @Override
  public void note(byte[] message) {
    try {
      cleanup.note(message);
    } catch (IOException unreadable) {
      // The message is still delivered to the editor, and is no reason to drop the link.
    }
  }

  @Override
  public void attached() {
    byte[] inheritedDiagnostics = cleanup.inheritedDiagnostics();
    if (inheritedDiagnostics != null) {
      relay.send(Journal.Kind.NOTE, inheritedDiagnostics, false);
    }
  }

  @Override
  public void detached() {
    if (!shutDown) {
      for (byte[] message : cleanup.clear()) {
        deliver(message);
      }
    }
  }

  /** Returns the exit code if the message ends the bridge. */
  private OptionalInt receive(byte[] message) {
    PrivatePhase phase = privatePhase;
    if (phase != null) {
      Heading heading = headingOrNone(message);
      if (phase.handle(heading, message)) {
        shutDown |= heading.method().equals("shutdown");
        return heading.method().equals("exit")
            ? OptionalInt.of(shutDown ? 0 : 1)
            : OptionalInt.empty();
      }
      privatePhase = null;
    }
    log.trace("Sending", message);
    try {
      Heading heading = Heading.of(message, STATE);
      if (heading.id() == null && heading.method().equals("exit")) {
        return OptionalInt.of(shutDown ? 0 : 1);
      }
      if (folder != null) {
        forward(heading, message);
      } else if (heading.isRequest() && heading.method().equals("initialize")) {
        return open(heading, message);
      } else if (heading.isRequest()) {
        deliver(
            JsonRpc.error(
                heading.id(), SERVER_NOT_INITIALIZED, "the first request must be initialize"));
      }
    } catch (IOException unreadable) {
      if (folder == null || shutDown) {
        deliver(JsonRpc.error(null, JsonRpc.PARSE_ERROR, String.valueOf(unreadable.getMessage())));
      } else {
        relay.send(Journal.Kind.REQUEST, message, true);
      }
    }
    return OptionalInt.empty();
  }

  private OptionalInt open(Heading heading, byte[] initialize) {
    List<Path> roots;
    try {
      Object params = PlainJson.at(PlainJson.parse(initialize), "params");
      roots = EditorRoots.all(params, Path.of(""));
      folder =
          remote == null
              ? EditorRoots.firstInWorkspace(roots, finder)
              : EditorRoots.first(params, Path.of("").toAbsolutePath());
    } catch (IOException unreadable) {
      deliver(
          JsonRpc.error(
              heading.id(), JsonRpc.PARSE_ERROR, String.valueOf(unreadable.getMessage())));
      return OptionalInt.empty();
    }
    if (folder != null) {
      log.open();
      log.trace("Sending", initialize);
      relay.start();
      forward(heading, initialize);
      return OptionalInt.empty();
    }
    return servePrivately(heading, initialize, roots);
  }

  /** Starts a private gopls, which serves until a module appears in one of the roots. */
  private OptionalInt servePrivately(Heading heading, byte[] initialize, List<Path> roots) {
    try {
      log.handOver();
      PrivateServer server = PrivateServer.start(connector.gopls(), privateFlags, this);
      privatePhase =
          new PrivatePhase(
              server, new NewModuleDetector(roots, finder), initialize, this::takeOver);
      server.send(heading, initialize);
      return OptionalInt.empty();
    } catch (IOException cannotStart) {
      System.err.println(PROGRAM + ": " + cannotStart.getMessage());
      fail(initialize, String.valueOf(cannotStart.getMessage()));
      return OptionalInt.of(1);
    }
  }

  /** Moves the editor from its private gopls to the daemon, as if from one daemon to the next. */
  private void takeOver(Path found, byte[] initialize, List<byte[]> state) {
    folder = found;
    log.open();
    log.note(found + " now leads to a Go module, so the daemon takes over");
    detached();
    relay.send(Journal.Kind.STATE, initialize, false);
    for (byte[] message : state) {
      relay.send(Journal.Kind.STATE, message, false);
    }
    relay.start();
    relay.wake();
  }

  private void forward(Heading heading, byte[] message) {
    String method = heading.method();
    if (!heading.isRequest()) {
      boolean state = !shutDown && STATE.contains(method);
      relay.send(
          state ? Journal.Kind.STATE : Journal.Kind.NOTE,
          message,
          state && STARTS_DAEMON.contains(method));
    } else if (shutDown) {
      deliver(
          JsonRpc.error(heading.id(), JsonRpc.INVALID_REQUEST, "only exit may follow shutdown"));
    } else if (method.equals("shutdown")) {
      shutDown = true;
      if (!relay.sendIfAttached(message)) {
        deliver(JsonRpc.result(requireNonNull(heading.id()), NULL));
      }
    } else {
      relay.send(
          method.equals("initialize") ? Journal.Kind.OPENING : Journal.Kind.REQUEST, message, true);
    }
  }

  /**
   * Reports a problem everywhere that an editor's user might look: on stderr, as an error response
   * and as {@code window/showMessage}.
   */
  private void reportEverywhere(int code, String problem) {
    System.err.println(PROGRAM + ": " + problem);
    deliver(JsonRpc.error(null, code, problem));
    show(ERROR, problem);
  }

  private void show(int type, String text) {
    deliver(
        JsonRpc.notification(
            "window/showMessage",
            PlainJson.bytes(PlainJson.of("type", type, "message", "goplex: " + text))));
  }

  private static Heading headingOrNone(byte[] message) {
    try {
      return Heading.of(message, STATE);
    } catch (IOException unreadable) {
      return new Heading(null, "");
    }
  }
}
