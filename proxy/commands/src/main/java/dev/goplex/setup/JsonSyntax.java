package dev.goplex.setup;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** JSON with comments and trailing commas. */
final class JsonSyntax implements Syntax {
  private final JsonMapper mapper =
      JsonMapper.builder(
              JsonFactory.builder()
                  .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
                  .build())
          .build();

  /** Claude Code keeps its history in the same file as its servers. */
  @Override
  public int maxBytes() {
    return 16 << 20;
  }

  @Override
  public ObjectNode parse(String text) throws IOException {
    try (JsonParser parser = mapper.createParser(text)) {
      if (parser.nextToken() == null) {
        return mapper.createObjectNode();
      }
      JsonNode tree = mapper.readTree(parser);
      if (!(tree instanceof ObjectNode object) || parser.nextToken() != null) {
        throw new JsonParseException(parser, "the file must hold one JSON object");
      }
      return object;
    } catch (JsonProcessingException broken) {
      JsonLocation place = broken.getLocation();
      throw new IOException(
          (place == null ? "" : "line " + place.getLineNr() + ": ")
              + broken
                  .getOriginalMessage()
                  .replaceAll("(?s) \\((for|start marker) .*|, from `[^`]*`", ""),
          broken);
    }
  }

  @Override
  public String put(String text, List<String> path, JsonNode value) {
    int open = new TextLocator(text, this).skip(0);
    if (open < text.length()) {
      return new ObjectEditor(text, this, open).put(path, value);
    }
    String lineBreak = TextLines.lineBreak(text);
    return put(
        text + (TextLines.start(text, open) == open ? "" : lineBreak) + "{}" + lineBreak,
        path,
        value);
  }

  @Override
  public String remove(String text, List<String> path) {
    return new ObjectEditor(text, this, new TextLocator(text, this).skip(0)).remove(path);
  }

  @Override
  public int endOfComment(String text, int at) {
    if (text.startsWith("/*", at)) {
      return text.indexOf("*/", at + 2) + 2;
    }
    return text.startsWith("//", at) ? TextLines.end(text, at) : at;
  }

  @Override
  public List<String> key(String written) {
    try {
      return List.of(mapper.readValue(written, String.class));
    } catch (JsonProcessingException parsedBefore) {
      throw new IllegalStateException(parsedBefore);
    }
  }

  @Override
  public String value(JsonNode value) {
    return value.isArray()
        ? value.valueStream().map(this::value).collect(joining(", ", "[", "]"))
        : value.toString();
  }

  @Override
  public String member(List<String> path, JsonNode value, String step) {
    String key = TextNode.valueOf(path.get(0)) + ": ";
    if (path.size() == 1 && !value.isObject()) {
      return key + value(value);
    }
    Stream<String> inner =
        path.size() > 1
            ? Stream.of(member(path.subList(1, path.size()), value, step))
            : value
                .propertyStream()
                .map(each -> member(List.of(each.getKey()), each.getValue(), step));
    return step.isEmpty()
        ? key + inner.collect(joining(", ", "{", "}"))
        : key + inner.collect(joining(",\n", "{\n", "")).replace("\n", "\n" + step) + "\n}";
  }
}
