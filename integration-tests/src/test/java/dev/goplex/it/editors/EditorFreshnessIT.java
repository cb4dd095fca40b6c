package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.SampleSources;
import dev.goplex.harness.Command;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The daemon's watcher serves editors, and touches an open document only where it is meant to. */
@EndToEnd
class EditorFreshnessIT {
  private static final int CONTENT_MODIFIED = -32801;
  private static final EditorKind NO_WATCHING =
      EditorKind.quick()
          .withCapability("/workspace/didChangeWatchedFiles/dynamicRegistration", false);
  private static final EditorKind CLAUDE =
      EditorKind.bare()
          .named("Claude Code")
          .withOption("diagnosticsDelay", "20ms")
          .that(EditorKind.Manner.REJECTS);

  @BeforeAll
  static void shareOneDaemon(Sandbox sandbox, GoModule go) {
    sandbox.editor(go, NO_WATCHING);
    sandbox.editor(go, CLAUDE);
  }

  @Test
  void newFileEndsAFalseUndefinedUnasked(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "fresh", "Later");
    try (Editor one = sandbox.editor(go, NO_WATCHING);
        Editor two = sandbox.editor(go, NO_WATCHING)) {
      one.open(file);
      two.open(file, go.read(file) + "// Unsaved.\n");
      one.awaitDiagnostics(file, found -> found.mention("undefined: Later"));
      two.awaitDiagnostics(file, found -> found.mention("undefined: Later"));

      go.write("fresh/later.go", "package fresh\n\nconst Later = 1\n");

      one.awaitDiagnostics(file, Diagnostics::isEmpty);
      two.awaitDiagnostics(file, Diagnostics::isEmpty);
    }
  }

  @Test
  void answerReflectsEveryFinishedWrite(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "rounds", "C");
    try (Editor editor = sandbox.editor(go, NO_WATCHING)) {
      editor.open(file);
      for (int round = 100; round < 140; round++) {
        go.write("rounds/c.go", "package rounds\n\nconst C = " + round + "\n");

        assertThat(editor.hover(file, "C")).contains("= " + round);
      }
    }
  }

  @Test
  void branchSwitchIsSeenUnasked(Sandbox sandbox, GoModule go) {
    go.write(
        "switched/s.go", "package switched\n\nimport \"ex.test/m/added\"\n\nvar S = added.V\n");
    go.commit();
    go.git("switch", "-q", "-c", "feature");
    SampleSources.writeVariable(go, "added", "1.5");
    go.commit();
    go.git("switch", "-q", "main");
    try (Editor editor = sandbox.editor(go, NO_WATCHING)) {
      editor.open("switched/s.go");
      editor.awaitDiagnostics("switched/s.go", found -> found.mention("ex.test/m/added"));

      go.git("switch", "-q", "feature");

      editor.awaitDiagnostics("switched/s.go", Diagnostics::isEmpty);
      assertThat(editor.hover("switched/s.go", "S =")).contains("var S float64");
    }
  }

  @Test
  void outsideEditClearsThePluginsDiagnostics(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "mended", "mistake");
    try (Editor plugin = sandbox.editor(go, CLAUDE)) {
      plugin.open(file);
      plugin.awaitDiagnostics(file, found -> found.mention("mistake"));

      sandbox.command("sed", "-i.bak", "s/mistake/1.5/", go.path(file)).run().orFail();

      plugin.awaitDiagnostics(file, Diagnostics::isEmpty);
      assertThat(plugin.hover(file, "V")).contains("var V float64");
      go.write(file, SampleSources.variable("mended", "true"));
      assertThat(plugin.hover(file, "V")).contains("var V bool");
    }
  }

  @Test
  void editsAreRefusedWhileThePluginsTextDiffers(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "differs", "int8(1)");
    try (Editor plugin = sandbox.editor(go, CLAUDE)) {
      plugin.open(file);
      assertThat(plugin.rename(file, "V", "W").has("result")).isTrue();

      go.write(file, SampleSources.variable("differs", "\"from outside\""));

      assertThat(plugin.rename(file, "V", "W").at("/error/code").asInt())
          .isEqualTo(CONTENT_MODIFIED);
      assertThat(plugin.request("textDocument/formatting", plugin.about(file)).at("/error/code"))
          .isEqualTo(Json.of(CONTENT_MODIFIED));
      assertThat(plugin.hover(file, "V")).contains("var V string");

      plugin.replace(file, "8", "16");
      assertThat(plugin.hover(file, "V")).contains("var V int16");
      assertThat(plugin.rename(file, "V", "W").has("result")).isTrue();
    }
  }

  @Test
  void pluginFollowsAgainAfterItsOwnEdit(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "again", "1");
    try (Editor plugin = sandbox.editor(go, CLAUDE)) {
      plugin.open(file);
      go.write(file, SampleSources.variable("again", "true")); // It writes first, and then tells.
      plugin.change(file, go.read(file), 1);
      plugin.notify("textDocument/didSave", plugin.about(file));
      assertThat(plugin.rename(file, "V", "W").has("result")).isTrue();

      go.write(file, SampleSources.variable("again", "1.5"));

      assertThat(plugin.hover(file, "V")).contains("var V float64");
    }
  }

  @Test
  void pluginsUnsavedTextDoesNotFollow(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "unsaved", "1");
    try (Editor plugin = sandbox.editor(go, CLAUDE)) {
      plugin.open(file, SampleSources.variable("unsaved", "true"));
      assertThat(plugin.hover(file, "V")).contains("var V bool");

      go.write(file, SampleSources.variable("unsaved", "1.5"));

      assertThat(plugin.hover(file, "V")).contains("var V bool");
    }
  }

  @Test
  void noOtherEditorsDocumentIsTouched(Sandbox sandbox, GoModule go) {
    String file = SampleSources.writeVariable(go, "kept", "1");
    try (Editor plugin = sandbox.editor(go, CLAUDE);
        Editor other = sandbox.editor(go, CLAUDE.named("another"))) {
      for (Editor editor : List.of(plugin, other)) {
        editor.open(file);
        assertThat(editor.hover(file, "V")).contains("var V int");
      }

      go.write(file, SampleSources.variable("kept", "1.5"));

      assertThat(plugin.hover(file, "V")).contains("var V float64");
      assertThat(other.hover(file, "V")).contains("var V int");
      assertThat(other.rename(file, "V", "W").has("result")).isTrue();
    }
  }

  @Test
  void optionNamesTheClientsThatFollow(Sandbox sandbox) {
    GoModule go = sandbox.module("option");
    String file = SampleSources.writeVariable(go, "named", "1");
    Command server = sandbox.lsp().in(go).with("GOPLEX_FOLLOW_DISK", "My Agent");
    try (Editor named = sandbox.editor(server, CLAUDE.named("My Agent"))) {
      named.open(file);
      assertThat(named.hover(file, "V")).contains("var V int");

      go.write(file, SampleSources.variable("named", "1.5"));

      assertThat(named.hover(file, "V")).contains("var V float64");
    }
  }
}
