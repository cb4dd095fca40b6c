package dev.goplex.wire;

import dev.goplex.state.Installation;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How an MCP conversation opens. A bridge answers these requests itself, because some clients give
 * a server one second to start; the daemon gives the same answers to clients without a bridge.
 */
public final class McpOpening {
  /** The stateless revision. */
  public static final String MODERN = "2026-07-28";

  /** The revisions that open with {@code initialize}, newest first. */
  public static final List<String> LEGACY =
      List.of("2025-11-25", "2025-06-18", "2025-03-26", "2024-11-05");

  /** What the names in a modern message's {@code _meta} begin with. */
  public static final String META = "io.modelcontextprotocol/";

  public static final int UNSUPPORTED_VERSION = -32022;

  private static final String INSTRUCTIONS =
      "Go tools for this workspace. Answers always match the files on disk, so there is no need to"
          + " wait after an edit. Find symbols with go_search, read them with go_definition or"
          + " go_outline, check go_symbol_references before"
          + " changing one, and run go_diagnostics after editing. Paths may be absolute or relative"
          + " to your working folder.";

  private static final String LEAN_INSTRUCTIONS =
      "Go tools that know types, and always match the files on disk. Prefer them to grep and to reading whole files."
          + " Find a name: go_find. Read it: go_definition. See a file's or any package's API: go_outline."
          + " Who uses it: go_references, go_call_tree, go_implementations. After editing: go_check."
          + " Instead of go test ./..., run `goplex test` in a shell, or ask go_tests_for with no symbol."
          + " Before a merge: go_check with merged_with."
          + " Instead of sed: go_rename, go_signature, go_move, go_fix and go_implement offer a checked edit, and go_apply writes it."
          + " In a shell, `goplex call TOOL name=value` calls any tool."
          + " A symbol is Func, Type.Method, pkg.Name or path:line[:column]. Lines count from 1.";

  private McpOpening() {}

  /** The revision to speak with a client that asked for {@code wanted} in {@code initialize}. */
  public static String negotiate(String wanted) {
    return LEGACY.contains(wanted) ? wanted : LEGACY.get(0);
  }

  public static byte[] initializeResult(String wanted) {
    return initializeResult(wanted, "full");
  }

  /** With the instructions for a value of the option {@code toolset}. */
  public static byte[] initializeResult(String wanted, String toolset) {
    return PlainJson.bytes(
        PlainJson.of(
            "protocolVersion", negotiate(wanted),
            "capabilities", capabilities(),
            "serverInfo", serverInfo(),
            "instructions", instructions(toolset)));
  }

  public static byte[] discoverResult() {
    return discoverResult("full");
  }

  /** With the instructions for a value of the option {@code toolset}. */
  public static byte[] discoverResult(String toolset) {
    List<String> versions = List.of(MODERN);
    return modern(
        PlainJson.bytes(
            PlainJson.of(
                "supportedVersions", versions,
                "capabilities", capabilities(),
                "instructions", instructions(toolset))),
        true);
  }

  /** Whether a request with this {@code params._meta} belongs to the stateless revision. */
  public static boolean isModern(Map<String, Object> meta) {
    return (meta.containsKey(META + "protocolVersion")
            && !LEGACY.contains(PlainJson.text(meta.get(META + "protocolVersion"))))
        || meta.containsKey(META + "clientCapabilities");
  }

  /**
   * The JSON-RPC error object for a stateless request whose {@code _meta} is invalid; null if it is
   * valid.
   */
  public static byte @Nullable [] refusal(Map<String, Object> meta) {
    if (!(meta.get(META + "protocolVersion") instanceof String version)
        || !(meta.get(META + "clientCapabilities") instanceof Map<?, ?>)) {
      String needed = "params._meta must hold " + META + "protocolVersion and clientCapabilities";
      return PlainJson.bytes(PlainJson.of("code", JsonRpc.INVALID_PARAMS, "message", needed));
    }
    if (version.equals(MODERN)) {
      return null;
    }
    return PlainJson.bytes(
        PlainJson.of(
            "code",
            UNSUPPORTED_VERSION,
            "message",
            "unsupported protocol version",
            "data",
            PlainJson.of("supported", List.of(MODERN), "requested", version)));
  }

  /** A result with the members that the stateless revision adds; lists also get cache hints. */
  public static byte[] modern(byte[] result, boolean list) {
    Map<String, Object> added =
        PlainJson.of(
            "resultType", "complete", "_meta", PlainJson.of(META + "serverInfo", serverInfo()));
    if (list) {
      added.putAll(PlainJson.of("ttlMs", 60_000, "cacheScope", "private"));
    }
    byte[] head = PlainJson.bytes(added);
    if (result.length <= 2) {
      return head;
    }
    byte[] joined = Arrays.copyOf(head, head.length + result.length - 1);
    joined[head.length - 1] = ',';
    System.arraycopy(result, 1, joined, head.length, result.length - 1);
    return joined;
  }

  /**
   * The first answer to {@code subscriptions/listen}. The lists never change, so it acknowledges no
   * notifications.
   */
  public static byte[] subscriptionAcknowledged(byte[] id) {
    Object meta = PlainJson.of(META + "subscriptionId", id);
    return JsonRpc.notification(
        "notifications/subscriptions/acknowledged",
        PlainJson.bytes(PlainJson.of("_meta", meta, "notifications", Map.of())));
  }

  /** The result that closes a subscription in good order, so that the client does not retry. */
  public static byte[] subscriptionResult(byte[] id) {
    Object meta = PlainJson.of(META + "subscriptionId", id, META + "serverInfo", serverInfo());
    return PlainJson.bytes(PlainJson.of("resultType", "complete", "_meta", meta));
  }

  /** A {@code tools/call} result of one text. */
  public static byte[] toolResult(String text, boolean isError) {
    Map<String, Object> result =
        PlainJson.of("content", List.of(PlainJson.of("type", "text", "text", text)));
    if (isError) {
      result.put("isError", true);
    }
    return PlainJson.bytes(result);
  }

  /**
   * A result of {@code initialize} or {@code server/discover} for a bridge whose tools come and go.
   *
   * @param serving whether it has tools now; if not, it gives no instructions
   */
  public static byte[] onStandby(byte[] result, boolean serving, boolean withPrompts)
      throws IOException {
    Map<String, Object> members = PlainJson.object(PlainJson.parse(result));
    Map<String, Object> capabilities = PlainJson.of("tools", Map.of("listChanged", true));
    if (withPrompts) {
      capabilities.put("prompts", Map.of());
    }
    members.put("capabilities", capabilities);
    if (!serving) {
      members.remove("instructions");
    }
    return PlainJson.bytes(members);
  }

  private static String instructions(String toolset) {
    return toolset.equals("lean") ? LEAN_INSTRUCTIONS : INSTRUCTIONS;
  }

  private static Map<String, Object> capabilities() {
    return PlainJson.of("tools", Map.of());
  }

  private static Map<String, Object> serverInfo() {
    return PlainJson.of("name", "goplex", "version", Installation.VERSION);
  }
}
