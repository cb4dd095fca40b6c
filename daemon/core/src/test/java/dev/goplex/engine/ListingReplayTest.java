package dev.goplex.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The script in front of a stand-in for go, which prints what it was given. */
@DisabledOnOs(OS.WINDOWS)
class ListingReplayTest {
  private Path scripts;
  private ListingReplay replay;

  @BeforeEach
  void install(@TempDir Path scratch) throws IOException {
    Path go =
        Files.writeString(
            scratch.resolve("it's $(go)"),
            "#!/bin/sh\nprintf '%s ' \"go $*\" \"$PATH\" \"${GOGC-unset}\"\n");
    assertThat(go.toFile().setExecutable(true)).isTrue();
    scripts = scratch.resolve("a b*");
    assertThat(ListingReplay.install(scripts, go)).isTrue();
    replay = new ListingReplay(scratch);
    Files.writeString(replay.file(), "kept");
    replay.offer(List.of("list", "/p q/..."));
  }

  @Test
  void theListingIsPrintedOnceAndOnlyForTheSameArguments() throws IOException {
    Map<String, String> session = Map.of(ListingReplay.VARIABLE, replay.file().toString());

    assertThat(go(session, "list", "/other/...")).startsWith("go list /other/...");
    assertThat(go(session, "mod", "tidy")).isEmpty();
    assertThat(go(session, "list", "/p q/...")).isEqualTo("kept");
    assertThat(go(session, "list", "/p q/...")).startsWith("go list");
    assertThat(replay.discard()).isEqualTo(ListingReplay.Fate.TAKEN);
    assertThat(replay.file()).doesNotExist();
  }

  @Test
  void otherSessionsGetTheRealGoWithNoTraceOfTheScript() throws IOException {
    assertThat(go(Map.of("GOGC", ListingReplay.GOPLS_ONLY_GOGC), "mod", "tidy"))
        .isEqualTo("go mod tidy /usr/bin:/bin unset ");
    assertThat(go(Map.of("GOGC", "50"), "list", "/p q/...")).endsWith(" 50 ");
    assertThat(replay.discard()).isEqualTo(ListingReplay.Fate.PASSED_OVER);
  }

  private String go(Map<String, String> variables, String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(scripts.resolve("go").toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().clear();
    builder.environment().putAll(variables);
    builder.environment().put("PATH", scripts + ":/usr/bin:/bin");
    return new String(builder.start().getInputStream().readAllBytes(), UTF_8);
  }
}
