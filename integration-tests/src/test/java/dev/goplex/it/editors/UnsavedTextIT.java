package dev.goplex.it.editors;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import dev.goplex.fixtures.SampleSources;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Diagnostics;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Editors that share a session each get answers and diagnostics for their own text. */
@EndToEnd
class UnsavedTextIT {
  @BeforeAll
  static void shareOneSession(Editor idle) {
    idle.hover("a/a.go", "F()");
  }

  @ParameterizedTest
  @ValueSource(strings = {"quits", "exits", "killed"})
  void twoEditorsChangeOneFileAndOneLeaves(String how, GoModule go, Editor one, Editor two) {
    String file = SampleSources.writeVariable(go, how, "true");
    one.open(file);
    two.open(file);
    for (int round = 0; round < 3; round++) {
      String ofOne = "one" + round;
      String ofTwo = "two" + round;
      one.change(file, SampleSources.variable(how, "1\nvar _ = " + ofOne));
      two.change(file, SampleSources.variable(how, "\"s\"\nvar _ = " + ofTwo));

      assertThat(one.hover(file, "V")).contains("var V int");
      assertThat(two.hover(file, "V")).contains("var V string");
      one.awaitDiagnostics(file, found -> found.mention(ofOne));
      two.awaitDiagnostics(file, found -> found.mention(ofTwo));
    }
    assertThat(one.hover(file, "V")).contains("var V int");

    switch (how) {
      case "quits" -> one.quit();
      case "exits" -> one.notify("exit", NullNode.getInstance());
      default -> one.server().process().destroyForcibly();
    }
    one.awaitEnd();

    assertThat(two.hover(file, "V")).contains("var V string");
    two.replace(file, "two2", "two3");
    two.awaitDiagnostics(file, found -> found.mention("two3"));
    two.close(file);
    assertThat(two.hover(file, "V")).contains("var V bool");
    two.awaitDiagnostics(file, Diagnostics::isEmpty);
    assertThat(published(one)).doesNotContain("undefined: two");
    assertThat(published(two)).doesNotContain("undefined: one");
  }

  @Test
  void unsavedTextGoesWithItsEditor(GoModule go, Editor leaving, Editor staying) {
    String file = SampleSources.writeVariable(go, "gone", "true");
    leaving.open(file, SampleSources.variable("gone", "1"));
    leaving.open("gone/new.go", "package gone\n\nvar NeverSaved = V\n");
    assertThat(leaving.references(file, "V")).hasSize(2);

    leaving.close();

    assertThat(staying.hover(file, "V")).contains("var V bool");
    assertThat(staying.references(file, "V")).hasSize(1);
  }

  @Test
  void aNewTestFileLendsItsPackageNoNames(GoModule go, Editor editor) {
    for (int i = 0; i < 5; i++) {
      String file = "lent" + i + "/p.go";
      go.write(file, "package p\n\nvar _ = OnlyInTest\n");
      editor.open(file);
      editor.awaitDiagnostics(file, shown -> shown.mention("OnlyInTest"));

      editor.open("lent" + i + "/p_test.go", "package p\n\nvar OnlyInTest int\n");
      editor.submit("textDocument/hover", editor.at("lent" + i + "/p_test.go", "OnlyInTest"));

      assertThat(editor.hover(file, "OnlyInTest")).isEmpty();
      go.delete("lent" + i);
      editor.close(file);
      editor.close("lent" + i + "/p_test.go");
    }
  }

  @Test
  void agentsSeeTheDisk(Sandbox sandbox, GoModule go, Editor editor, Agent one, Agent two) {
    String file = SampleSources.writeVariable(go, "disk", "1\nfunc OnDisk() {}");
    editor.open(file, SampleSources.variable("disk", "unsavedMistake\nfunc OnlyInEditor() {}"));
    editor.awaitDiagnostics(file, found -> found.mention("unsavedMistake"));

    for (Agent agent : List.of(one, two)) {
      assertThat(agent.search("OnDisk")).contains(file);
      assertThat(agent.search("OnlyInEditor")).doesNotContain(file);
      assertThat(agent.diagnostics(file)).doesNotContain("unsavedMistake");
    }
    assertThat(sandbox.status().daemon().engines()).hasSize(1);

    editor.save(file);
    assertThat(one.diagnostics(file)).contains("unsavedMistake");
  }

  @Test
  void unsavedChangeBreaksAnImporterForItsEditorOnly(GoModule go, Editor one, Editor two) {
    String library = SampleSources.writeVariable(go, "lib", "1");
    go.write("user/user.go", "package user\n\nimport \"ex.test/m/lib\"\n\nvar U = lib.V\n");
    two.open("user/user.go");
    one.open(library, "package lib\n\nvar W = 1\n");

    one.awaitDiagnostics("user/user.go", found -> found.mention("lib.V"));
    assertThat(two.hover("user/user.go", "U")).contains("var U int");
    assertThat(published(two)).doesNotContain("lib.V");

    one.save(library);
    two.awaitDiagnostics("user/user.go", found -> found.mention("lib.V"));
  }

  @Test
  void eachGetsItsOwnVersionNumbers(GoModule go, Editor one, Editor two) {
    String file = SampleSources.writeVariable(go, "versions", "1");
    String broken = SampleSources.variable("versions", "missing");
    one.open(file, go.read(file), 70);
    two.open(file, go.read(file), 500);
    assertThat(renamedVersion(one, file)).isEqualTo(70);
    assertThat(renamedVersion(two, file)).isEqualTo(500);

    one.change(file, go.read(file) + "// One.\n", 75);
    assertThat(renamedVersion(one, file)).isEqualTo(75);
    assertThat(renamedVersion(two, file)).isEqualTo(500);

    one.change(file, broken, 80);
    two.change(file, broken, 501);
    assertThat(one.awaitDiagnostics(file, found -> found.mention("missing")).version())
        .isEqualTo(80);
    assertThat(two.awaitDiagnostics(file, found -> found.mention("missing")).version())
        .isEqualTo(501);
  }

  @Test
  void fileThatOnlyAnotherHasOpenIsEditedWithoutAVersion(GoModule go, Editor one, Editor two) {
    String file = SampleSources.writeVariable(go, "closed", "1");
    one.open(file, go.read(file), 70);
    assertThat(renamedVersion(one, file)).isEqualTo(70);

    assertThat(renamedVersion(two, file)).isZero();
  }

  @Test
  void sameVersionWithEveryChangeAndNoClose(GoModule go, Editor editor, Editor other) {
    String file = SampleSources.writeVariable(go, "constant", "true");
    editor.open(file);
    for (String type : List.of("int8", "int16", "int32", "int64")) {
      editor.change(file, SampleSources.variable("constant", type + "(0)\nvar _ = no" + type), 1);

      assertThat(editor.hover(file, "V")).contains("var V " + type);
      assertThat(other.hover(file, "V")).contains("var V bool");
      assertThat(editor.awaitDiagnostics(file, found -> found.mention("no" + type)).version())
          .isEqualTo(1);
    }

    editor.open(file, SampleSources.variable("constant", "1.5"));
    assertThat(editor.hover(file, "V")).contains("var V float64");
  }

  @ParameterizedTest
  @CsvSource({"lf, plain.go", "crlf, crlf.go", "lf, 'a b#c%41+ü😀.go'", "crlf, 'x&y=z@(1).go'"})
  void rangedEditsCountUtf16(String ends, String name, GoModule go, Editor editor, Editor other) {
    String end = ends.equals("lf") ? "\n" : "\r\n";
    String file = "ranged/" + name;
    go.write(file, "package ranged\n\n/* 😀é𝒳 */ const C = \"😀a😀\"\n".replace("\n", end));
    editor.open(file);
    other.open(file);

    editor.replace(file, "a😀\"", "b𝒳c\"");
    assertThat(other.hover(file, "C =")).contains("\"😀a😀\"");
    editor.replace(file, end + end, end + "// 😀" + end + end);
    editor.replace(file, "c\"" + end, "é\"; var W = nope" + end);
    assertThat(editor.hover(file, "C =")).contains("\"😀b𝒳é\"");

    // This swaps the text out and in again, so that the daemon's own copy is what gopls reads.
    assertThat(other.hover(file, "C =")).contains("\"😀a😀\"");
    assertThat(editor.hover(file, "C =")).contains("\"😀b𝒳é\"");
    String text = editor.text(file);
    Diagnostics found = editor.awaitDiagnostics(file, latest -> latest.mention("nope"));
    assertThat(found.items().get(0).get("range"))
        .isEqualTo(Lsp.range(text, text.indexOf("nope"), text.indexOf("nope") + 4));
    go.delete(file);
  }

  @Test
  void changesOfOneMessageApplyInTurn(GoModule go, Editor editor, Editor other) {
    String file = SampleSources.writeVariable(go, "turns", "1");
    String whole = SampleSources.variable("turns", "int8(1)");
    editor.open(file, whole);
    int size = whole.indexOf('8');
    List<JsonNode> changes =
        List.of(
            Json.object("range", Lsp.range(whole, size + 2, size + 3), "text", "100"),
            Json.object("range", Lsp.range(whole, size, size + 1), "text", "16"),
            Json.object("range", Lsp.range(whole, size - 3, size - 3), "text", "u"));
    editor.notify(
        "textDocument/didChange",
        Json.object(
            "textDocument",
            Json.object("uri", editor.uri(file), "version", 2),
            "contentChanges",
            changes));

    assertThat(other.hover(file, "V")).contains("var V int");
    assertThat(editor.hover(file, "V")).contains("var V uint16");
  }

  @Test
  void otherEscapingNamesTheSameDocument(GoModule go, Editor editor, Editor other) {
    String file = SampleSources.writeVariable(go, "escaped", "1");
    String uri = editor.uri(file).replace("escaped.go", "%65scaped%2ego");
    String text = SampleSources.variable("escaped", "1.5");
    JsonNode item = Json.object("uri", uri, "languageId", "go", "version", 1, "text", text);
    editor.notify("textDocument/didOpen", Json.object("textDocument", item));

    assertThat(editor.hover(file, "V")).contains("var V float64");
    other.open(file);
    assertThat(other.hover(file, "V")).contains("var V int");
    assertThat(editor.hover(file, "V")).contains("var V float64");
  }

  @Test
  void requestsInFlightFromTwoEditorsNeverCross(GoModule go, Editor one, Editor two) {
    String file = SampleSources.writeVariable(go, "flight", "true");
    one.open(file);
    two.open(file);
    for (int id = 100; id < 130; id++) {
      one.change(file, SampleSources.variable("flight", "[" + id + "]int{}"));
      two.change(file, SampleSources.variable("flight", "[" + id + "]string{}"));
      one.send(Editor.message(id, "textDocument/hover", one.at(file, "V")));
      one.send(Editor.message("" + id, "textDocument/hover", one.at(file, "flight")));
      two.send(Editor.message(id, "textDocument/hover", two.at(file, "V")));
    }

    for (int id = 100; id < 130; id++) {
      assertThat(one.reply(id).toString()).contains("var V [" + id + "]int");
      assertThat(one.reply("" + id).toString()).doesNotContain("var V");
      assertThat(two.reply(id).toString()).contains("var V [" + id + "]string");
    }
    assertThat(one.untaken()).isEmpty();
    assertThat(two.untaken()).isEmpty();
  }

  private static int renamedVersion(Editor editor, String file) {
    JsonNode reply = editor.rename(file, "V", "W");
    return reply.requiredAt("/result/documentChanges/0/textDocument").path("version").asInt();
  }

  private static String published(Editor editor) {
    return editor.received("textDocument/publishDiagnostics").toString();
  }
}
