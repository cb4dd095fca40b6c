package dev.goplex.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Limits;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Collection;
import java.util.Map;

/** JSON trees, within the limits that hold for every message. */
public final class Json {
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .disable(JsonFactory.Feature.CHARSET_DETECTION)
                  .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(Limits.JSON_DEPTH)
                          .maxStringLength(Limits.MESSAGE_BYTES)
                          .maxTokenCount(5_000_000)
                          .build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private static final JsonFactory STREAMS =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  private Json() {}

  /**
   * Parses one value.
   *
   * @throws RpcError a parse error that names the fault
   */
  public static JsonNode parse(byte[] bytes) {
    if (!ByteBufUtil.isText(Unpooled.wrappedBuffer(bytes), UTF_8)) {
      throw new RpcError(JsonRpc.PARSE_ERROR, "the message is not valid UTF-8");
    }
    try {
      JsonNode value = MAPPER.readTree(bytes);
      if (value.isMissingNode()) {
        throw new RpcError(JsonRpc.PARSE_ERROR, "invalid JSON: the message is empty");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new RpcError(JsonRpc.PARSE_ERROR, "invalid JSON: " + e.getOriginalMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A parser for a stream of values that is too long to hold as a tree. */
  public static JsonParser parser(InputStream values) throws IOException {
    return STREAMS.createParser(values);
  }

  /** Parses one value as Go does, which reads each byte that is not UTF-8 as U+FFFD. */
  public static JsonNode parseAsGo(byte[] bytes) {
    if (ByteBufUtil.isText(Unpooled.wrappedBuffer(bytes), UTF_8)) {
      return parse(bytes);
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (decoder.decode(in, out, true).isError()) {
      in.get();
      out.put('\uFFFD');
    }
    return parse(out.flip().toString().getBytes(UTF_8));
  }

  /** A member of a message as a tree; a missing node if it is absent. */
  public static JsonNode member(Envelope message, String name) {
    byte[] member = message.member(name);
    return member == null ? MissingNode.getInstance() : parse(member);
  }

  public static byte[] bytes(JsonNode value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * An object of alternating names and values: trees, strings, numbers, booleans, lists or maps.
   */
  public static ObjectNode object(Object... namesAndValues) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      object.set((String) namesAndValues[i], tree(namesAndValues[i + 1]));
    }
    return object;
  }

  public static ArrayNode array(Iterable<?> values) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    values.forEach(value -> array.add(tree(value)));
    return array;
  }

  private static JsonNode tree(Object value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value instanceof JsonNode node) {
      return node;
    } else if (value instanceof Boolean flag) {
      return nodes.booleanNode(flag);
    } else if (value instanceof Integer number) {
      return nodes.numberNode(number);
    } else if (value instanceof Long number) {
      return nodes.numberNode(number);
    } else if (value instanceof Collection<?> values) {
      return array(values);
    } else if (value instanceof Map<?, ?> map) {
      ObjectNode object = nodes.objectNode();
      map.forEach((name, member) -> object.set(name.toString(), tree(member)));
      return object;
    }
    return nodes.textNode(value.toString());
  }
}
