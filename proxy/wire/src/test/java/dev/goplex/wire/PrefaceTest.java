package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.goplex.toolchain.BuildEnvironment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrefaceTest {
  @Test
  void carriesTheBuildAndTheOptionsButNoOtherVariable() throws IOException {
    Preface preface =
        Preface.of(
            "mcp",
            Path.of("/a \"b\"\n"),
            Map.of("GOFLAGS", "-tags=a\\b", "GOPLEX_WATCHER", "scan", "API_KEY", "secret"));

    assertThat(Preface.decode(preface.encode())).isEqualTo(preface);
    assertThat(preface.encode())
        .asString(UTF_8)
        .contains("GOFLAGS", "GOPLEX_WATCHER")
        .doesNotContain("secret");
  }

  @Test
  void carriesTheGoBinary() throws IOException {
    Preface preface =
        new Preface(
            "lsp", Path.of("/m"), new BuildEnvironment(Path.of("/bin/go"), Map.of()), Map.of());

    assertThat(Preface.decode(preface.encode())).isEqualTo(preface);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{", "{\"folder\":\"/\\u0000\"}"})
  void refusesADamagedOne(String text) {
    assertThatIOException().isThrownBy(() -> Preface.decode(text.getBytes(UTF_8)));
  }
}
