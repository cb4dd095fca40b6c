package dev.goplex.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;

/** The arguments of a call that name files or folders. */
public final class PathArguments {
  public static final List<String> NAMES = List.of("file", "files", "dir", "path");
  private static final int MAX_PATHS = 10_000;

  private PathArguments() {}

  static List<String> of(ObjectNode arguments) {
    List<String> paths = new ArrayList<>();
    map(
        arguments,
        path -> {
          paths.add(path);
          return path;
        });
    if (paths.size() > MAX_PATHS) {
      throw new Failure("the call names more than the limit of " + MAX_PATHS + " paths");
    }
    return paths;
  }

  /** The arguments with each path replaced, in the order of {@link #of}. */
  static ObjectNode with(ObjectNode arguments, List<Path> paths) {
    Iterator<Path> next = paths.iterator();
    return map(arguments, path -> next.next().toString());
  }

  private static ObjectNode map(ObjectNode arguments, UnaryOperator<String> change) {
    ObjectNode changed = Json.object().setAll(arguments);
    for (String name : NAMES) {
      JsonNode value = arguments.get(name);
      if (value instanceof ArrayNode list) {
        ArrayNode paths = changed.putArray(name);
        list.forEach(element -> paths.add(mapOne(element, change)));
      } else if (value != null) {
        changed.set(name, mapOne(value, change));
      }
    }
    return changed;
  }

  private static JsonNode mapOne(JsonNode value, UnaryOperator<String> change) {
    return value.isTextual() && !value.asText().isEmpty()
        ? TextNode.valueOf(change.apply(value.asText()))
        : value;
  }
}
