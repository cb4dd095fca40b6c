package dev.goplex.tools;

import dev.goplex.loop.Cancellation;
import dev.goplex.client.ClientContext;
import java.util.function.Consumer;
import com.fasterxml.jackson.databind.node.ObjectNode;
/** One call of a tool. {@code progress} hears why it takes long. */
public record ToolCall(
    ClientContext client,
    String name,
    ObjectNode arguments,
    Cancellation cancellation,
    Consumer<String> progress) {}
