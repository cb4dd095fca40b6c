package dev.goplex.mcp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Cancellation;
import java.util.function.Consumer;

/** One request; {@code notifier} sends notifications that belong to it until it is answered. */
record McpRequest(
    JsonNode id,
    String method,
    JsonNode params,
    Cancellation cancellation,
    Consumer<byte[]> notifier) {}
