package dev.goplex.bridge;

import static java.util.Objects.requireNonNull;

import dev.goplex.connect.DaemonConnector;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.FileUris;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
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

/** Serves an agent that started in no module, until its folder, a path or its roots lead to one. */
final class Anywhere {
  static final String NO_MODULE =
      "this server was not started in a Go module; call a tool with the absolute path of a Go file in one";

  private static final String ROOTS = "goplex-roots";

  /** Some clients declare roots and never answer. */
  private static final int TICKS_FOR_ROOTS = 3;

  private final McpBridge bridge;
  private final DaemonConnector connector;
  private final WorkspaceFinder finder;
  private final Path start;
  private final List<byte[]> waiting = new ArrayList<>();
  private boolean hasRoots;
  private int ticks;
  private int questions;

  Anywhere(McpBridge bridge, DaemonConnector connector, WorkspaceFinder finder, Path start) {
    this.bridge = bridge;
    this.connector = connector;
    this.finder = finder;
    this.start = start;
  }

  synchronized void noteCapabilities(@Nullable Object capabilities) {
    hasRoots = PlainJson.at(capabilities, "roots") != null;
  }

  /** Deals with a message that has an id; false if it is the daemon's to answer. */
  synchronized boolean takes(Envelope message, boolean settled) throws IOException {
    String method = message.method();
    byte[] id = requireNonNull(message.member("id"));
    if (method.isEmpty()) {
      release(firstRoot(PlainJson.at(PlainJson.parse(message.bytes()), "result")));
    } else if (settled) {
      return false;
    } else if (refusesRevision(id, message)) {
      return true;
    } else if (method.equals("subscriptions/listen")
        && McpOpening.isModern(McpReplies.meta(McpReplies.params(message)))) {
      bridge.deliver(McpOpening.subscriptionAcknowledged(id));
      bridge.deliver(JsonRpc.result(id, McpOpening.subscriptionResult(id)));
    } else if (method.equals("tools/call")) {
      call(id, message);
    } else if (method.equals("tools/list")) {
      list(id, message);
    } else {
      bridge.deliver(JsonRpc.error(id, JsonRpc.METHOD_NOT_FOUND, "unknown method"));
    }
    return true;
  }

  /** Forgets a call that is cancelled while it waits for the roots: no daemon has heard of it. */
  synchronized void cancel(Envelope notification) throws IOException {
    Object id = McpReplies.params(notification).get("requestId");
    for (Iterator<byte[]> calls = waiting.iterator(); calls.hasNext(); ) {
      if (Objects.equals(id, PlainJson.at(PlainJson.parse(calls.next()), "id"))) {
        calls.remove();
      }
    }
  }

  synchronized void tick() {
    if (!waiting.isEmpty() && ++ticks >= TICKS_FOR_ROOTS) {
      release(null);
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

  private void list(byte[] id, Envelope request) {
    try {
      bridge.deliver(McpReplies.result(id, McpReplies.params(request), connector.catalog(), true));
    } catch (IOException e) {
      bridge.fail(request.bytes(), String.valueOf(e.getMessage()));
    }
  }

  private void call(byte[] id, Envelope request) throws IOException {
    Map<String, Object> params = McpReplies.params(request);
    Map<String, Object> meta = McpReplies.meta(params);
    // A module may have been made since the start.
    Path found = finder.clientFolder(start);
    if (found == null) {
      found = firstPath(PlainJson.object(params.get("arguments")));
    }
    Object answered = PlainJson.at(params, "inputResponses", ROOTS);
    if (found == null) {
      found = firstRoot(answered);
    }
    if (found != null) {
      bridge.proceed(found, request.bytes());
      release(found);
    } else if (answered == null
        && PlainJson.at(meta, McpOpening.META + "clientCapabilities", "roots") != null) {
      Object questionsForClient = PlainJson.of(ROOTS, PlainJson.of("method", "roots/list"));
      bridge.deliver(
          JsonRpc.result(
              id,
              PlainJson.bytes(
                  PlainJson.of(
                      "resultType", "input_required", "inputRequests", questionsForClient))));
    } else if (hasRoots && !McpOpening.isModern(meta)) {
      waiting.add(request.bytes());
      if (waiting.size() == 1) {
        ticks = 0;
        bridge.deliver(JsonRpc.request(++questions, "roots/list", null));
      }
    } else {
      bridge.fail(request.bytes(), NO_MODULE);
    }
  }

  private void release(@Nullable Path found) {
    for (byte[] request : waiting) {
      if (found == null) {
        bridge.fail(request, NO_MODULE);
      } else {
        bridge.proceed(found, request);
      }
    }
    waiting.clear();
  }

  /** The root of the first workspace that an absolute path among the arguments lies in. */
  private @Nullable Path firstPath(Map<String, Object> arguments) {
    for (Object argument : arguments.values()) {
      for (Object value : argument instanceof List<?> list ? list : List.of(argument)) {
        String text = PlainJson.text(value);
        Path path =
            new File(text).isAbsolute() && new File(text).exists()
                ? Path.of(text)
                : FileUris.toPath(text);
        Workspace workspace = path == null ? null : workspaceOf(RealPaths.ofSource(path));
        if (workspace != null) {
          return workspace.root();
        }
      }
    }
    return null;
  }

  /** A workspace without a module may be known only from its folders. */
  private @Nullable Workspace workspaceOf(Path path) {
    Path parent = path.getParent();
    return finder.enclosing(parent != null && path.toFile().isFile() ? parent : path);
  }

  private @Nullable Path firstRoot(@Nullable Object result) {
    for (Object root : PlainJson.list(PlainJson.at(result, "roots"))) {
      Path path = FileUris.toPath(PlainJson.text(PlainJson.at(root, "uri")));
      if (path != null && finder.find(RealPaths.of(path)) != null) {
        return RealPaths.of(path);
      }
    }
    return null;
  }
}
