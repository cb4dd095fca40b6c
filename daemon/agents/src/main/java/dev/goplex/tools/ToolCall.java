package dev.goplex.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.client.ClientContext;
import dev.goplex.loop.Cancellation;
import java.util.function.Consumer;

/** One call of a tool. {@code progress} hears why it takes long. */
public record ToolCall(
    ClientContext client,
    String name,
    ObjectNode arguments,
    Cancellation cancellation,
    Consumer<String> progress) {}
