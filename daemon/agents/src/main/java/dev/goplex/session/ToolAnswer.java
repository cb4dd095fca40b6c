package dev.goplex.session;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.wire.McpOpening;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of a tool call, as gopls wrote it or as goplex has made it. Its JSON is kept, so that
 * an answer of gopls that needs no correction reaches the client byte for byte.
 */
public final class ToolAnswer {
  private final byte[] json;
  private @Nullable List<String> parts;

  /** {@code json} is the text of a {@code tools/call} result. */
  public ToolAnswer(byte[] json) {
    this.json = json;
  }

  public static ToolAnswer of(String text) {
    return new ToolAnswer(McpOpening.toolResult(text, false));
  }

  public static ToolAnswer error(String text) {
    return new ToolAnswer(McpOpening.toolResult(text, true));
  }

  /** An answer with an item of content for each text. */
  public static ToolAnswer of(List<String> parts, boolean isError) {
    ObjectNode result =
        Json.object(
            "content",
            parts.stream().map(part -> Json.object("type", "text", "text", part)).toList());
    return new ToolAnswer(Json.bytes(isError ? result.put("isError", true) : result));
  }

  public byte[] json() {
    return json;
  }

  public boolean isError() {
    return AnswerText.isError(json);
  }

  /** The text of each item of content. */
  public List<String> parts() {
    if (parts == null) {
      parts =
          Json.parse(json)
              .path("content")
              .valueStream()
              .map(part -> part.path("text").asText())
              .toList();
    }
    return parts;
  }

  public String text() {
    return String.join("", parts());
  }

  /** This answer, followed by a paragraph for each note. */
  public ToolAnswer withNotes(Collection<String> notes) {
    if (notes.isEmpty()) {
      return this;
    }
    List<String> all = new ArrayList<>(parts());
    String last = all.isEmpty() ? "" : all.remove(all.size() - 1);
    String gap = last.isEmpty() || last.endsWith("\n\n") ? "" : last.endsWith("\n") ? "\n" : "\n\n";
    all.add(last + gap + notes.stream().map(note -> "Note: " + note + "\n").collect(joining("\n")));
    return of(all, isError());
  }
}
