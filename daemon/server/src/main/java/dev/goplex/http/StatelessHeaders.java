package dev.goplex.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.mcp.McpEra;
import dev.goplex.rpc.Json;
import dev.goplex.wire.McpOpening;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the HTTP headers in which MCP's stateless revision repeats parts of a request's body. */
final class StatelessHeaders {
  static final String VERSION = "MCP-Protocol-Version";

  private static final int HEADER_MISMATCH = -32020;
  private static final Pattern ENCODED = Pattern.compile("=\\?base64\\?(.*)\\?=");

  private StatelessHeaders() {}

  /**
   * The JSON-RPC error object for a request whose headers or {@code _meta} are invalid; null if
   * they are valid.
   */
  static byte @Nullable [] refusal(HttpHeaders headers, JsonNode request) {
    JsonNode params = request.path("params");
    String method = request.path("method").asText();
    JsonNode version = params.path("_meta").path(McpOpening.META + "protocolVersion");
    byte[] mismatch = version.isTextual() ? mismatch(headers, VERSION, version.asText()) : null;
    if (mismatch != null) {
      return mismatch;
    }
    byte[] refusal = McpOpening.refusal(McpEra.fields(params));
    if (refusal != null) {
      return refusal;
    }
    mismatch = mismatch(headers, "Mcp-Method", method);
    return mismatch == null && method.equals("tools/call") && params.path("name").isTextual()
        ? mismatch(headers, "Mcp-Name", params.path("name").asText())
        : mismatch;
  }

  private static byte @Nullable [] mismatch(HttpHeaders headers, String name, String expected) {
    String given = headers.get(name);
    if (given != null && expected.equals(decode(given.trim()))) {
      return null;
    }
    String problem = given == null ? " is missing" : " differs from the body";
    return Json.bytes(
        Json.object("code", HEADER_MISMATCH, "message", "the header " + name + problem));
  }

  private static @Nullable String decode(String value) {
    Matcher encoded = ENCODED.matcher(value);
    try {
      return encoded.matches()
          ? new String(Base64.getDecoder().decode(encoded.group(1)), UTF_8)
          : value;
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }
}
