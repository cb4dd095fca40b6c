package dev.goplex.bridge;

import dev.goplex.wire.Envelope;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lines that the bridge adds to the answers of certain calls. */
final class AnswerNotes {
  /**
   * A cancelled call gets no answer, so its note is never removed. This limit keeps those notes
   * from piling up.
   */
  private static final int MAX_PENDING = 1000;

  private final Map<Object, String> byCallId = new LinkedHashMap<>();

  private @Nullable String forNextAnswer;

  synchronized void expect(byte[] id, String note) throws IOException {
    if (byCallId.size() == MAX_PENDING) {
      byCallId.remove(byCallId.keySet().iterator().next());
    }
    byCallId.put(PlainJson.parse(id), note);
  }

  synchronized void addToNextAnswer(String note) {
    forNextAnswer = note;
  }

  /** A message for the client, with its note if it has one. */
  synchronized byte[] addTo(byte[] message) {
    if (byCallId.isEmpty() && forNextAnswer == null) {
      return message;
    }
    try {
      Envelope envelope = new Envelope(message);
      byte[] id = envelope.member("id");
      String note =
          id == null || !envelope.method().isEmpty() ? null : byCallId.remove(PlainJson.parse(id));
      byte[] result = envelope.member("result");
      if (forNextAnswer != null
          && result != null
          && PlainJson.at(PlainJson.parse(result), "content") != null) {
        note = note == null ? forNextAnswer : note + "\n" + forNextAnswer;
        forNextAnswer = null;
      }
      return id == null || note == null || result == null
          ? message
          : JsonRpc.result(id, with(result, note));
    } catch (IOException batch) {
      return message;
    }
  }

  /** A {@code tools/call} result with one more text. */
  private static byte[] with(byte[] result, String note) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>(PlainJson.object(PlainJson.parse(result)));
    List<Object> content = new ArrayList<>(PlainJson.list(members.get("content")));
    content.add(PlainJson.of("type", "text", "text", "\n" + note + "\n"));
    members.put("content", content);
    return PlainJson.bytes(members);
  }
}
