package dev.goplex.mcp;

import dev.goplex.loop.Cancellation;
import java.util.function.Consumer;
import com.fasterxml.jackson.databind.JsonNode;
/** One request; {@code notifier} sends notifications that belong to it until it is answered. */
record McpRequest( String method, JsonNode params, Cancellation cancellation, Consumer<byte[]> notifier) {}
