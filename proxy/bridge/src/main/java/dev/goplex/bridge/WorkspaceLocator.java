package dev.goplex.bridge;

import static java.util.Objects.requireNonNull;

import dev.goplex.connect.DaemonConnector;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.FileUris;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the workspace of an agent that may have started outside any module. It tries the start
 * folder, absolute paths in a tool call's arguments, and the client's MCP roots, and follows the
 * roots when they change.
 */
final class WorkspaceLocator {
  static final String NO_MODULE =
      "this server was not started in a Go module; call a tool with the absolute path of a Go file in one";

  private static final String ROOTS = "goplex-roots";
  private static final byte[] NO_TOOLS = PlainJson.bytes(PlainJson.of("tools", List.of()));

  /**
   * How long to wait for the answer to {@code roots/list}. Some clients declare roots and never
   * answer.
   */
  private static final int TICKS_FOR_ROOTS = 2;

  /** A search below the start folder costs far more than one above it, so it runs less often. */
  private static final int TICKS_BETWEEN_SEARCHES = 12;

  private final McpBridge bridge;
  private final DaemonConnector connector;
  private final WorkspaceFinder finder;
  private final Path start;

  /** Whether it lists no tools while there is no workspace. */
  private final boolean standby;

  /** The requests that wait for the client's roots. */
  private final List<Envelope> waiting = new ArrayList<>();

  private boolean hasRoots;
  private boolean awaitingRoots;
  private boolean cameFromRoots;
  private int ticksSinceAsking;
  private long ticks;
  private long lastRootsRequestId;

  WorkspaceLocator(
      McpBridge bridge,
      DaemonConnector connector,
      WorkspaceFinder finder,
      Path start,
      boolean standby) {
    this.bridge = bridge;
    this.connector = connector;
    this.finder = finder;
    this.start = start;
    this.standby = standby;
  }

  /**
   * Takes the params of {@code initialize} or {@code server/discover}, before that request is
   * answered.
   */
  synchronized void open(Map<String, Object> params) {
    hasRoots = PlainJson.at(params, "capabilities", "roots") != null;
    lookAtStart();
  }

  synchronized void onNotification(Envelope notification) throws IOException {
    String method = notification.method();
    if (method.equals("notifications/cancelled")) {
      // A call that waits here has not been sent to a daemon, so it is cancelled here.
      Object id = McpReplies.params(notification).get("requestId");
      for (Iterator<Envelope> calls = waiting.iterator(); calls.hasNext(); ) {
        if (Objects.equals(id, PlainJson.parse(requireNonNull(calls.next().member("id"))))) {
          calls.remove();
        }
      }
    } else if (hasRoots
        && (method.equals("notifications/roots/list_changed")
            ? standby || awaitingRoots || bridge.folder() != null
            : method.equals("notifications/initialized") && standby && bridge.folder() == null)) {
      askForRoots();
    }
  }

  /** Handles a message that has an id; false if the daemon must answer it. */
  synchronized boolean handle(Envelope message) throws IOException {
    String method = message.method();
    if (method.isEmpty()) {
      Object response = PlainJson.parse(message.bytes());
      if (Objects.equals(PlainJson.at(response, "id"), lastRootsRequestId)) {
        takeRoots(PlainJson.at(response, "result"));
      }
      return true;
    }
    if (awaitingRoots
        && (method.equals("tools/call") || (standby && method.equals("tools/list")))) {
      waiting.add(message);
      return true;
    }
    return serve(message, hasRoots);
  }

  synchronized void tick() {
    if (awaitingRoots && ++ticksSinceAsking >= TICKS_FOR_ROOTS) {
      takeRoots(null);
    }
    if (standby
        && bridge.folder() == null
        && (++ticks % TICKS_BETWEEN_SEARCHES == 0
            || WorkspaceFinder.nearest(start, "go.mod") != null)) {
      lookAtStart();
    }
  }

  private boolean serve(Envelope request, boolean mayAsk) throws IOException {
    String method = request.method();
    byte[] id = requireNonNull(request.member("id"));
    if (bridge.folder() != null && !(cameFromRoots && method.equals("tools/call"))) {
      return false;
    }
    if (refusesRevision(id, request)) {
      return true;
    }
    if (method.equals("tools/call")) {
      return call(id, request, mayAsk);
    }
    if (method.equals("tools/list")) {
      return list(id, request);
    }
    if (method.equals("subscriptions/listen")
        && McpOpening.isModern(McpReplies.meta(McpReplies.params(request)))) {
      bridge.deliver(McpOpening.subscriptionAcknowledged(id));
      bridge.deliver(JsonRpc.result(id, McpOpening.subscriptionResult(id)));
    } else {
      bridge.deliver(JsonRpc.error(id, JsonRpc.METHOD_NOT_FOUND, "unknown method"));
    }
    return true;
  }

  /**
   * Checks the start folder again, because a module may have been created since. For a client with
   * roots, the home folder does not count: those clients start servers there whatever their project
   * is.
   */
  private void lookAtStart() {
    if (bridge.folder() == null) {
      Path found = finder.clientFolder(start);
      if (found != null && !(hasRoots && GoEnv.isTooWide(System.getenv(), found))) {
        bridge.moveTo(found);
      }
    }
  }

  private void askForRoots() {
    awaitingRoots = true;
    ticksSinceAsking = 0;
    bridge.deliver(JsonRpc.request(++lastRootsRequestId, "roots/list", null));
  }

  /**
   * Takes the answer to {@code roots/list}, and serves the waiting requests. {@code result} is null
   * if the client failed to answer.
   */
  private void takeRoots(@Nullable Object result) {
    awaitingRoots = false;
    if (result != null) {
      followRoots(result);
    } else if (bridge.folder() == null) {
      bridge.moveTo(finder.clientFolder(start));
    }
    List<Envelope> released = List.copyOf(waiting);
    waiting.clear();
    for (Envelope request : released) {
      try {
        if (!serve(request, false)) {
          bridge.forward(request);
        }
      } catch (IOException broken) {
        bridge.fail(request.bytes(), String.valueOf(broken.getMessage()));
      }
    }
  }

  /**
   * Keeps the current folder if it is inside one of the roots, and otherwise moves to the first
   * root that has a workspace.
   */
  private void followRoots(Object result) {
    Path now = bridge.folder();
    Path first = null;
    for (Object root : PlainJson.list(PlainJson.at(result, "roots"))) {
      Path named = FileUris.toPath(PlainJson.text(PlainJson.at(root, "uri")));
      Path path = named == null ? null : RealPaths.of(named);
      if (path != null && now != null && now.startsWith(path)) {
        return;
      }
      if (first == null && path != null && finder.find(path) != null) {
        first = path;
      }
    }
    if (first != null || cameFromRoots) {
      cameFromRoots = first != null;
      bridge.moveTo(first);
    }
  }

  private boolean refusesRevision(byte[] id, Envelope request) throws IOException {
    Map<String, Object> meta = McpReplies.meta(McpReplies.params(request));
    byte[] refusal = McpOpening.isModern(meta) ? McpOpening.refusal(meta) : null;
    if (refusal != null) {
      bridge.deliver(JsonRpc.response(id, "error", refusal));
    }
    return refusal != null;
  }

  private boolean list(byte[] id, Envelope request) {
    if (standby) {
      lookAtStart();
    }
    if (bridge.folder() != null) {
      return false;
    }
    try {
      bridge.deliver(
          McpReplies.result(
              id, McpReplies.params(request), standby ? NO_TOOLS : connector.catalog(), true));
    } catch (IOException e) {
      bridge.fail(request.bytes(), String.valueOf(e.getMessage()));
    }
    return true;
  }

  private boolean call(byte[] id, Envelope request, boolean mayAsk) throws IOException {
    Map<String, Object> params = McpReplies.params(request);
    Map<String, Object> meta = McpReplies.meta(params);
    lookAtStart();
    if (bridge.folder() == null) {
      bridge.moveTo(workspaceInArguments(PlainJson.object(params.get("arguments"))));
    }
    Object answered = PlainJson.at(params, "inputResponses", ROOTS);
    if (answered != null) {
      followRoots(answered);
    } else if ((bridge.folder() == null || cameFromRoots)
        && PlainJson.at(meta, McpOpening.META + "clientCapabilities", "roots") != null) {
      // The stateless revision has no notification for changed roots, so each call asks for them.
      Object questionsForClient = PlainJson.of(ROOTS, PlainJson.of("method", "roots/list"));
      bridge.deliver(
          JsonRpc.result(
              id,
              PlainJson.bytes(
                  PlainJson.of(
                      "resultType", "input_required", "inputRequests", questionsForClient))));
      return true;
    }
    if (bridge.folder() != null) {
      return false;
    }
    if (mayAsk && !McpOpening.isModern(meta)) {
      waiting.add(request);
      askForRoots();
    } else {
      bridge.fail(request.bytes(), NO_MODULE);
    }
    return true;
  }

  /** The root of the first workspace that an absolute path among the arguments lies in. */
  private @Nullable Path workspaceInArguments(Map<String, Object> arguments) {
    for (String text : McpReplies.texts(arguments)) {
      Path path =
          new File(text).isAbsolute() && new File(text).exists()
              ? Path.of(text)
              : FileUris.toPath(text);
      Workspace workspace = path == null ? null : workspaceOf(RealPaths.ofSource(path));
      if (workspace != null) {
        return workspace.root();
      }
    }
    return null;
  }

  /**
   * The workspace of a path. A file's folder is looked up in its place, because a workspace without
   * a module may be found only from a folder.
   */
  private @Nullable Workspace workspaceOf(Path path) {
    Path parent = path.getParent();
    return finder.enclosing(parent != null && path.toFile().isFile() ? parent : path);
  }
}
