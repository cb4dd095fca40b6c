package dev.goplex.remote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Rewrites the paths in one client's messages. What is not JSON passes as it is. */
interface Translation {
  /** May run on a worker thread. */
  byte[] toServer(byte[] message);

  /**
   * Adds to {@code copies} the server's files that the client needs before it reads the message.
   */
  byte[] toClient(byte[] message, Set<Path> copies);

  /** Applies a change, which works in place, to a message's tree. */
  static byte[] edit(byte[] message, Consumer<JsonNode> change) {
    JsonNode tree;
    try {
      tree = Json.parse(message);
    } catch (RpcError leftToTheReceiver) {
      return message;
    }
    change.accept(tree);
    return Json.bytes(tree);
  }

  /** Replaces, in place, each string at or below a member. */
  static void editStrings(JsonNode parent, String name, UnaryOperator<String> change) {
    if (parent instanceof ObjectNode object && object.has(name)) {
      object.set(name, strings(object.get(name), change));
    }
  }

  private static JsonNode strings(JsonNode value, UnaryOperator<String> change) {
    if (value instanceof ArrayNode list) {
      return Json.array(list.valueStream().map(each -> strings(each, change)).toList());
    }
    value.properties().forEach(member -> member.setValue(strings(member.getValue(), change)));
    return value.isTextual() ? TextNode.valueOf(change.apply(value.asText())) : value;
  }
}
