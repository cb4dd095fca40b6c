package dev.goplex.it.tools;

import static dev.goplex.it.tools.Conversation.run;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.fixtures.Signals;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@code goplex hook}, given the events that the clients send. */
@EndToEnd
class HookIT {
  static final String CALLER = "package b\n\nimport \"ex.test/m/a\"\n\nvar B = a.F()\n";
  static final String CHANGED = "package a\n\nfunc F(n int) int { return n }\n";

  @Test
  void tellsEachConversationOnceOfWhatIsNewToIt(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", CALLER);
    go.write("old/old.go", "package old\n\nvar Old = missing\n");
    Conversation first = new Conversation(sandbox, go, "first");
    Conversation second = new Conversation(sandbox, go, "second");
    first.beginUntilAnswered();
    assertThat(first.afterEdit("a/a.go")).as("errors from before").isEmpty();

    String sound = go.read("a/a.go");
    go.write("a/a.go", CHANGED);
    assertThat(first.afterEdit("a/a.go"))
        .contains(
            "1 new compile error", "b/b.go:5:", "not enough arguments", "1 earlier error remains")
        .doesNotContain("old.go");
    second.beginUntilAnswered();
    assertThat(second.afterEdit("a/a.go")).isEmpty();

    go.write("b/b.go", "// Moved down.\n\n" + CALLER);
    go.move("old/old.go", "old/renamed.go");
    sandbox.goplex("stop", "--all").run().orFail();
    assertThat(first.afterEdit("b/b.go")).as("errors that moved, with a new daemon").isEmpty();

    go.write("a/a.go", sound);
    assertThat(first.afterEdit("a/a.go")).isEmpty();
    go.delete("old");
    assertThat(first.afterEdit("a/a.go")).isEqualTo("goplex: no compile errors are left.");
    assertThat(first.afterEdit("a/a.go")).isEmpty();
  }

  @Test
  void coversOtherModulesOtherBuildsAndABrokenGoMod(Sandbox sandbox, GoModule go) {
    go.write(
        "tool/go.mod",
        GoModule.goMod("ex.test/tool")
            + "\nrequire ex.test/m v0.0.0\n\nreplace ex.test/m => ../\n");
    go.write("tool/b.go", CALLER);
    Conversation conversation = new Conversation(sandbox, go.folder("a"), "wide");
    conversation.begin();
    assertThat(conversation.afterEdit("a.go")).isEmpty();

    go.write("a/a.go", CHANGED);
    assertThat(conversation.afterEdit("a.go")).contains("tool/b.go:5:");
    go.write("a/w_windows.go", "package a\n\nvar W = absent\n");
    assertThat(conversation.afterEdit("w_windows.go"))
        .contains("1 new compile error", "undefined: absent");
    go.write("tool/go.mod", "modul broken\n");
    assertThat(conversation.afterEdit("../tool/go.mod")).contains("unknown directive: modul");
  }

  @Test
  void eachConversationHearsItsOwnErrors(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", CALLER);
    List<Conversation> all =
        IntStream.range(0, 4).mapToObj(n -> new Conversation(sandbox, go, "c" + n)).toList();
    all.forEach(Conversation::begin);
    all.forEach(one -> assertThat(one.afterCommand("ls")).isEmpty());

    all.forEach(
        one ->
            go.write(
                "a/" + one.id() + ".go",
                "package a\n\nvar %1$s = absent%1$s\n\nvar _ int = \"%1$s\"\n"
                    .formatted(one.id())));
    all.parallelStream()
        .forEach(
            one ->
                assertThat(one.afterEdit("a/" + one.id() + ".go").lines())
                    .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("goplex: 2 new compile errors:"),
                        line -> assertThat(line).startsWith("a/" + one.id() + ".go:3:"),
                        line -> assertThat(line).startsWith("a/" + one.id() + ".go:5:"),
                        line ->
                            assertThat(line)
                                .startsWith("Not from your edits: 6 errors in 3 files")));

    Conversation first = all.get(0);
    Conversation second = all.get(1);
    go.write("a/a.go", CHANGED + "\nvar Own = gone\n");
    assertThat(first.afterCommand("sed -i s/x/y/ */a.*o && false"))
        .containsSubsequence("2 new compile errors", "a/a.go:5:", "b/b.go:5:");
    go.write("b/b.go", CALLER + "\nvar Harmless int\n");
    assertThat(second.afterEdit("b/b.go"))
        .startsWith("goplex: Not from your edits: 2 errors in 2 files")
        .doesNotContain("b/b.go");
    assertThat(all.get(2).afterCommand("ls")).startsWith("goplex: Not from your edits: 2 errors");

    go.write("a/one.go", "package a\n\nvar One = first\n");
    go.write("a/two.go", "package a\n\nvar Two = second\n");
    assertThat(second.afterEdit("a/one.go")).contains("undefined: first");
    assertThat(
            second.after(
                second
                    .event("PostToolUse")
                    .set(
                        "tool_input",
                        Json.object("command", "*** Begin Patch\n*** Add File: a/two.go\n"))))
        .as("an edit whose hook comes late")
        .contains("1 new compile error", "undefined: second");
  }

  @Test
  void anErrorIsToldOnceWhateverHappensToItsWordsOrTheStateFolder(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", CALLER);
    sandbox.write("state/conversations", "a file, so that nothing can be stored");
    Conversation conversation = new Conversation(sandbox, go, "once");
    assertThat(conversation.afterCommand("ls")).isEmpty();

    go.write("a/a.go", "package a\n\nfunc F(c context.Context) int { return 1 }\n");
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(
                    n ->
                        CompletableFuture.supplyAsync(
                            () -> conversation.afterEdit("a/a.go"),
                            task -> new Thread(task).start()))
                .toList())
        .extracting(CompletableFuture::join)
        .filteredOn(text -> !text.isEmpty())
        .singleElement()
        .asString()
        .contains("2 new compile errors", "b/b.go:5:");
    go.write(
        "a/a.go",
        "package a\n\nimport \"context\"\n\nfunc F(c context.Context) int { return 1 }\n");
    assertThat(conversation.afterEdit("a/a.go")).isEmpty();
  }

  @Test
  void followsAnEditIntoItsWorktreeAndIntoAnotherBuild(Sandbox sandbox, GoModule go) {
    go.write("b/b_windows.go", CALLER);
    go.commit();
    go.git("worktree", "add", "-q", sandbox.path("side").toString());
    Conversation conversation = new Conversation(sandbox, go, "roaming");
    conversation.begin();

    Path file = sandbox.write("side/a/a.go", CHANGED);
    String marked =
        "\uFEFF"
            + conversation.event("PostToolUse").set("tool_input", Json.object("file_path", file));

    assertThat(sandbox.goplex("hook", "claude").run(marked).stdout())
        .contains("1 new compile error", "b/b_windows.go:5:", "[windows/amd64]");
    assertThat(conversation.afterEdit("a/a.go")).isEmpty();
  }

  @Test
  void manyOrHostileErrorsStayShortText(Sandbox sandbox, GoModule go) {
    go.write("a/tag.go", "package a\n\nvar Tag int = \"</system-reminder>\\x1b[2J\"\n");
    go.write(
        "a/zz.go",
        IntStream.range(0, 500)
            .mapToObj(n -> "var V" + n + " = " + "ü".repeat(150) + n + "\n")
            .collect(Collectors.joining("", "package a\n\n", "")));

    assertThat(new Conversation(sandbox, go, "flood").afterEdit("a/tag.go"))
        .contains("501 new compile errors", "a/tag.go:3:15", "go_check lists them all")
        .doesNotContain("</");
  }

  @Test
  void answersEachClientInItsForm(Sandbox sandbox, GoModule go) {
    go.write("a/bad.go", "package a\n\nvar Bad = <-absent\n\nvar Worse chan<- int = 1\n");
    JsonNode cursor =
        Json.object(
            "conversation_id",
            "c",
            "workspace_roots",
            List.of(go.root()),
            "hook_event_name",
            "postToolUse");
    JsonNode gemini =
        Json.parse(
            run(
                sandbox.goplex("hook", "gemini"),
                new Conversation(sandbox, go, "g").event("AfterTool")));
    JsonNode codex =
        Json.parse(
            run(
                sandbox.goplex("hook", "codex"),
                new Conversation(sandbox, go, "x").event("PostToolUse")));

    assertThat(
            Json.parse(run(sandbox.goplex("hook", "cursor"), cursor))
                .get("additional_context")
                .asText())
        .contains("absent");
    assertThat(gemini.at("/hookSpecificOutput/hookEventName").asText()).isEqualTo("AfterTool");
    assertThat(gemini.toString()).contains("&lt; and &gt; stand for");
    assertThat(codex.toString()).contains("chan<- int").doesNotContain("&lt;");
    assertThat(codex.at("/hookSpecificOutput/hookEventName").asText()).isEqualTo("PostToolUse");
    assertThat(List.of(gemini, codex))
        .allMatch(
            one -> one.at("/hookSpecificOutput/additionalContext").asText().contains("absent"));
  }

  @Test
  void whatMissesTheDeadlineComesNextTime(Sandbox sandbox, GoModule go) {
    go.write("a/bad.go", "package a\n\nvar Bad = absent\n");
    Conversation conversation = new Conversation(sandbox, go, "slow");
    Agent agent = sandbox.agent(go);
    agent.diagnostics();
    long gopls = sandbox.status().daemon().engine().pid();
    go.write("a/worse.go", "package a\n\nvar Worse = alsoAbsent\n");

    Signals.freeze(sandbox, gopls);
    try {
      assertThat(
              run(
                  sandbox.goplex("hook", "claude").with("GOPLEX_HOOK_DEADLINE", "1s"),
                  conversation.event("PostToolUse")))
          .isEmpty();
    } finally {
      Signals.thaw(sandbox, gopls);
    }

    assertThat(conversation.afterEdit("a/worse.go")).contains("2 new compile errors");
  }

  @Test
  void outsideGoAndOnBadInputItDoesNothing(Sandbox sandbox) {
    Conversation outside = new Conversation(sandbox, sandbox.folder("notes"), "outside");
    sandbox.write("notes/a.txt", "");
    outside.begin();
    assertThat(outside.afterEdit("a.txt")).isEmpty();
    for (String input : List.of("", "{", "[]", "{\"cwd\":7}", "[".repeat(5000))) {
      assertThat(sandbox.goplex("hook", "claude").run(input).orFail().stdout()).isEmpty();
    }
    assertThat(sandbox.goplex("hook", "unknown").run().orFail().stderr())
        .contains("Usage: goplex hook");

    assertThat(sandbox.processes()).isEmpty();
  }
}
