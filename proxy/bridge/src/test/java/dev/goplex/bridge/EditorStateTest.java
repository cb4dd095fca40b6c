package dev.goplex.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class EditorStateTest {
  private final EditorState state = new EditorState();

  @Test
  void keepsOnlyWhatTheOpenDocumentsStillDependOn() throws IOException {
    Object edit = PlainJson.of("range", PlainJson.of(), "text", "x");
    byte[] initialized = add("initialized", "");
    add("textDocument/didOpen", "closed");
    byte[] opening = add("textDocument/didOpen", "open");
    add("textDocument/didChange", "closed", edit);
    add("textDocument/didChange", "open", edit);
    byte[] wholeText = add("textDocument/didChange", "open", PlainJson.of("text", "all"));
    byte[] lastEdit = add("textDocument/didChange", "open", edit);
    add("textDocument/didClose", "closed");
    add("textDocument/didChange", "never opened", edit);

    assertThat(state.messages()).containsExactly(initialized, opening, wholeText, lastEdit);
  }

  @Test
  void givesUpOnlyWhenWhatItKeepsPassesTheLimit() throws IOException {
    Object half = PlainJson.of("text", "x".repeat(EditorState.MAX_BYTES / 2));
    assertThat(state.isComplete()).isFalse();
    add("initialized", "");
    add("textDocument/didOpen", "a");
    add("textDocument/didChange", "a", half);
    add("textDocument/didChange", "a", half);
    assertThat(state.isComplete()).isTrue();

    add("textDocument/didOpen", "b", half);

    assertThat(state.isComplete()).isFalse();
    assertThat(state.messages()).isEmpty();
  }

  private byte[] add(String method, String uri, Object... changes) throws IOException {
    Object params =
        PlainJson.of("textDocument", PlainJson.of("uri", uri), "contentChanges", List.of(changes));
    byte[] message = JsonRpc.notification(method, PlainJson.bytes(params));
    state.add(method, message);
    return message;
  }
}
