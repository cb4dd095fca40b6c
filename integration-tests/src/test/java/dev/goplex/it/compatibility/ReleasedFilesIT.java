package dev.goplex.it.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Release;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The files that the release has stored open whole. */
@EndToEnd
@ParameterizedClass
@EnumSource(Release.class)
class ReleasedFilesIT {
  private final Release release;

  ReleasedFilesIT(Release release) {
    this.release = release;
  }

  @Test
  void settingsTrustCountersTokenAddressesRecordsAndSetupAreKept(Sandbox sandbox, GoModule go) {
    Command released = release.goplex(sandbox).in(go);
    Command current = sandbox.goplex().in(go);
    sandbox.write("home/.config/goplex/config.toml", "hibernate-after = '11m'\n");
    sandbox.write("home/.cursor/mcp.json", "{ }");
    go.write(".goplex.toml", "gopls.buildFlags = ['-tags=x', '-toolexec=env']\n");
    go.write("a/tagged.go", "//go:build x\n\npackage a\n\nvar Tagged = F()\n");
    for (String line : List.of("trust", "setup cursor", "call go_search query=F")) {
      released.args((Object[]) line.split(" ", -1)).run().orFail();
    }
    List<String> same = List.of("url", "url --token", "trust --list");
    List<String> before = same.stream().map(line -> output(released, line)).toList();

    assertThat(sandbox.status().daemon().root())
        .as("the release's record")
        .isEqualTo(go.root().toString());
    assertThat(output(current, "stop")).contains("Stopped the daemon");
    assertThat(output(current, "stats")).contains("go_search");
    assertThat(same.stream().map(line -> output(current, line))).isEqualTo(before);
    assertThat(output(current, "config"))
        .contains("11m", "-toolexec=env")
        .doesNotContain("held back");
    assertThat(sandbox.agent(go).references("a/a.go", "F")).contains("tagged.go");
    output(current, "setup cursor --remove");
    assertThat(sandbox.read("home/.cursor/mcp.json")).isEqualTo("{ }");
  }

  private static String output(Command goplex, String line) {
    return goplex.args((Object[]) line.split(" ", -1)).run().orFail().stdout();
  }
}
