package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;

/**
 * A configuration language. Only {@link #parse} validates a text; all other methods require a text
 * that it has accepted.
 */
sealed interface Syntax permits JsonSyntax, TomlSyntax {
  int MAX_DEPTH = 128;

  int maxBytes();

  /** The tree of a text; the message of a failure names the line. */
  ObjectNode parse(String text) throws IOException;

  /** Sets the value at a path, making the tables on the way. */
  String put(String text, List<String> path, JsonNode value);

  String remove(String text, List<String> path);

  /** Where the comment that starts here ends; {@code at} if none does. */
  int endOfComment(String text, int at);

  /** The names in a key as it is written. */
  List<String> key(String written);

  /** A value on one line. */
  String value(JsonNode value);

  /** A member between braces; on one line if {@code step}, a level of indentation, is empty. */
  String member(List<String> path, JsonNode value, String step);
}
