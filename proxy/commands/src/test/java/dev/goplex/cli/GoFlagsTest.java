package dev.goplex.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class GoFlagsTest {
  @Test
  void everySpellingOfAValueIsTheSame() throws GoFlags.UsageError {
    for (String line :
        List.of("-port 7", "-port=7", "--port 7", "--port=7", "-port 1 serve -port 7")) {
      assertThat(parse(line).port()).as(line).isEqualTo(7);
    }
  }

  @Test
  void switchTakesAValueOnlyAfterAnEqualsSign() throws GoFlags.UsageError {
    assertThat(parse("-v=false").isOn("v")).isFalse();
    assertThat(parse("-v false").isOn("v")).isTrue();
    assertThat(parse("-v false").rest()).containsExactly("false");
  }

  @Test
  void flagsEndAtAnotherCommand() throws GoFlags.UsageError {
    assertThat(parse("-v version -json serve").rest()).containsExactly("version", "-json", "serve");
    assertThat(parse("-- -v").rest()).containsExactly("-v");
    assertThat(parse("-logfile serve").text("logfile")).isEqualTo("serve");
  }

  @Test
  void chosenFlagsAreSpelledAgain() throws GoFlags.UsageError {
    assertThat(parse("--v -port 7 -logfile a=b").asArguments(List.of("v", "logfile")))
        .containsExactly("-v=true", "-logfile=a=b");
  }

  @Test
  void mistakesNameTheFlag() {
    assertThatThrownBy(() -> parse("-x")).hasMessage("flag provided but not defined: -x");
    assertThatThrownBy(() -> parse("-port")).hasMessage("flag needs an argument: -port");
    assertThatThrownBy(() -> parse("-port 65536").port()).hasMessageContaining("-port");
    assertThatThrownBy(() -> parse("-v=maybe").isOn("v")).hasMessageContaining("true or false");
  }

  private static GoFlags parse(String line) throws GoFlags.UsageError {
    return new GoFlags(
        List.of(line.split(" ", -1)), "serve", List.of("v"), List.of("port", "logfile"));
  }
}
