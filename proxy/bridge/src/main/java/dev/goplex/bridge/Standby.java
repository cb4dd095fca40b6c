package dev.goplex.bridge;

import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.McpOpening;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code --standby}: the list of tools is empty outside a Go module, and the client is
 * notified when the list changes.
 */
final class Standby {
  private static final String CHANGED = "notifications/tools/list_changed";
  private static final String PROMPT = "goplex";
  private static final int MAX_LISTENERS = 100;

  private final McpBridge bridge;

  /** The ids of the stateless revision's open subscriptions. */
  private final Set<Object> listeners = new LinkedHashSet<>();

  private boolean legacy;
  private boolean listed;

  /** Gemini CLI takes a server that offers nothing at all for a failed one. */
  private boolean withPrompt;

  Standby(McpBridge bridge) {
    this.bridge = bridge;
  }

  /** Adapts the result of {@code initialize} or {@code server/discover}. */
  synchronized byte[] adaptOpeningResult(byte[] result, Map<String, Object> params, boolean serving)
      throws IOException {
    legacy |= params.containsKey("protocolVersion");
    withPrompt =
        !serving
            && PlainJson.text(PlainJson.at(params, "clientInfo", "name")).startsWith("gemini-cli");
    return McpOpening.onStandby(result, serving, withPrompt);
  }

  /**
   * Answers subscription and prompt requests that standby mode serves itself; false for any other
   * request.
   */
  synchronized boolean handle(byte[] id, Envelope request) throws IOException {
    String method = request.method();
    listed |= method.equals("tools/list");
    if (method.equals("subscriptions/listen")) {
      return listen(id, McpReplies.params(request));
    }
    if (withPrompt && method.equals("prompts/list")) {
      Object prompt = PlainJson.of("name", PROMPT, "description", "Why there are no Go tools here");
      bridge.deliver(JsonRpc.result(id, PlainJson.bytes(PlainJson.of("prompts", List.of(prompt)))));
      return true;
    }
    if (withPrompt && method.equals("prompts/get")) {
      Object content =
          PlainJson.of(
              "type", "text", "text", "goplex offers its Go tools once this folder has a go.mod.");
      bridge.deliver(
          JsonRpc.result(
              id,
              PlainJson.bytes(
                  PlainJson.of(
                      "messages", List.of(PlainJson.of("role", "user", "content", content))))));
      return true;
    }
    return false;
  }

  synchronized void cancel(@Nullable Object id) {
    listeners.remove(id);
  }

  /** Tells the client to list the tools again. */
  synchronized void announce() {
    if (legacy && listed) {
      bridge.deliver(JsonRpc.notification(CHANGED, null));
    }
    for (Object id : listeners) {
      bridge.deliver(JsonRpc.notification(CHANGED, PlainJson.bytes(tagged(id))));
    }
  }

  private boolean listen(byte[] id, Map<String, Object> params) throws IOException {
    Map<String, Object> meta = McpReplies.meta(params);
    if (!McpOpening.isModern(meta)
        || McpOpening.refusal(meta) != null
        || listeners.size() == MAX_LISTENERS
        || !Objects.equals(PlainJson.at(params, "notifications", "toolsListChanged"), true)) {
      return false;
    }
    listeners.add(PlainJson.parse(id));
    Map<String, Object> agreed = tagged(id);
    agreed.put("notifications", Map.of("toolsListChanged", true));
    bridge.deliver(
        JsonRpc.notification("notifications/subscriptions/acknowledged", PlainJson.bytes(agreed)));
    return true;
  }

  private static Map<String, Object> tagged(Object id) {
    return PlainJson.of("_meta", PlainJson.of(McpOpening.META + "subscriptionId", id));
  }
}
