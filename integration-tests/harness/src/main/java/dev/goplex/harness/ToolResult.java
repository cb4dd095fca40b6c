package dev.goplex.harness;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;

/** The result of an MCP tool call, with its text parts joined. */
public record ToolResult(String text, boolean isError) {
  /** Reads a whole JSON-RPC reply, which must not be an error. */
  public static ToolResult of(JsonNode reply) {
    if (!reply.has("result")) {
      throw new AssertionError("expected a tool result, but got " + reply);
    }
    String text =
        reply
            .at("/result/content")
            .valueStream()
            .map(part -> part.path("text").asText())
            .collect(joining());
    return new ToolResult(text, reply.at("/result/isError").asBoolean());
  }

  /** The text, if the tool succeeded. */
  public String answer() {
    if (isError) {
      throw new AssertionError("the tool failed: " + text);
    }
    return text;
  }

  /** The text, if the tool failed. */
  public String error() {
    if (!isError) {
      throw new AssertionError("expected a tool error, but got: " + text);
    }
    return text;
  }
}
