package dev.goplex.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UnreadableAnswerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "All fine.",
        "a.go:1:2: undefined: x\n",
        "File `/a.go` has the following diagnostics:\nline 3: error: undefined: x\n"
      })
  void diagnosticsInOtherWordsAreNeverAnAllClear(String text) {
    assertThatThrownBy(() -> DiagnosticsText.errors(text)).isInstanceOf(UnreadableAnswer.class);
  }

  @Test
  void whatGoplexWritesItCanRead() {
    Path file = Path.of("/a.go");

    assertThat(DiagnosticsText.errors(DiagnosticsText.of(file, 2, 4, "bad")))
        .containsExactly(new DiagnosticsText.CompileError(file, 3, 4, "bad"));
    assertThat(DiagnosticsText.errors(DiagnosticsText.NONE)).isEmpty();
  }
}
