package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class PublicationTest {
  @Test
  void theDiagnosticsThemselvesAreNotRead() throws IOException {
    assertThat(of("{'method':'m','params':{'uri':'file:///a','version':3,'diagnostics':[{{{"))
        .isEqualTo(new Publication("file:///a", false));
  }

  @Test
  void anEmptyListWithdraws() throws IOException {
    assertThat(of("{'params':{'uri':'file:///a','diagnostics':[ ]}}").withdraws()).isTrue();
  }

  @Test
  void aMissingMemberIsNamed() {
    assertThatThrownBy(() -> of("{'params':{'uri':'file:///a'}}"))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("\"diagnostics\"");
  }

  private static Publication of(String json) throws IOException {
    return Publication.of(json.replace('\'', '"').getBytes(UTF_8));
  }
}
