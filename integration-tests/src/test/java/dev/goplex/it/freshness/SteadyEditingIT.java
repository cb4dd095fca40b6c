package dev.goplex.it.freshness;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.BusyTree;
import dev.goplex.fixtures.HeldLoad;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Writers never pause, and each answer is right for some version of the tree between the question
 * and the reply. For a longer run, set {@code goplex.calls} and {@code goplex.seed}.
 */
@EndToEnd
class SteadyEditingIT {
  private static final long SEED = Long.getLong("goplex.seed", 1);
  private static final int CALLS = Integer.getInteger("goplex.calls", 96);
  private static final int AGENTS = 3;

  /** {@code truth} gives texts that the answer has for a version, and for no other. */
  private record Question(
      String tool, List<Object> arguments, Function<BusyTree.Version, List<String>> truth) {}

  private static final List<Question> QUESTIONS =
      List.of(
          new Question(
              "go_references",
              List.of("symbol", "lib.Gamma"),
              v ->
                  List.of(
                      "1 reference in 1 file to " + gamma(v),
                      v.callLine() + ": " + call(v, "Gamma"))),
          new Question(
              "go_symbol_references",
              List.of("file", "use/use.go", "symbol", "lib.Gamma"),
              v -> List.of("has 2 references", declaration(v, "Gamma"), call(v, "Gamma"))),
          new Question(
              "go_call_tree",
              List.of("symbol", "lib.Gamma"),
              v ->
                  List.of(
                      gamma(v)
                          + "  use.Caller"
                          + v.use()
                          + "x  use/use.go:"
                          + v.callLine()
                          + "\n")),
          new Question(
              "go_definition",
              List.of("symbol", "lib.Gamma"),
              v -> List.of(gamma(v), declaration(v, "Gamma"))),
          new Question(
              "go_rename",
              List.of("symbol", "lib.Gamma", "new_name", "Omega"),
              SteadyEditingIT::renamed),
          new Question(
              "go_rename_symbol",
              List.of("file", "lib/lib.go", "symbol", "Gamma", "new_name", "Omega"),
              SteadyEditingIT::renamed),
          new Question(
              "go_find",
              List.of("query", "Caller"),
              v -> List.of("use/use.go:" + v.callLine(), "Caller" + v.use() + "x")),
          new Question(
              "go_search", List.of("query", "Square"), v -> List.of("Square" + v.use() + "x")),
          new Question(
              "go_outline",
              List.of("path", "use"),
              v -> List.of("Caller" + v.use() + "x", "Square" + v.use() + "x")),
          new Question(
              "go_struct_fields",
              List.of("symbol", "lib.Box"),
              v -> List.of("lib/lib.go:" + (v.gammaLine() + 3), "Field" + v.lib() + "x")),
          new Question(
              "go_implementations",
              List.of("symbol", "lib.Shape"),
              v ->
                  List.of(
                      "lib/lib.go:" + (v.gammaLine() + 4),
                      "Square" + v.use() + "x  use/use.go:" + (v.callLine() + 3))),
          new Question(
              "go_tests_for",
              List.of("symbol", "lib.Delta"),
              v -> List.of("TestDelta" + v.other() + "x")),
          new Question(
              "go_diagnostics", List.of(), v -> List.of("undefined: missing" + v.other() + "x")),
          new Question(
              "go_check",
              List.of(),
              v -> List.of("1 error in 1 file", "undefined: missing" + v.other() + "x")),
          new Question(
              "go_package_api",
              List.of("packagePaths", List.of("ex.test/m/lib")),
              v -> List.of("Field" + v.lib() + "x")),
          new Question(
              "go_file_context", List.of("file", "use/use.go"), v -> List.of("func Gamma() int")));

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void eachAnswerIsTrueOfSomeVersion(Sandbox sandbox, GoModule go) {
    List<String> outcomes = new ArrayList<>();
    // The first writers outrun every call, and the second let some through.
    for (int pause : List.of(20, 400)) {
      try (BusyTree tree = new BusyTree(go, SEED, pause)) {
        IntStream.range(0, AGENTS)
            .mapToObj(number -> start(sandbox.agent(go), tree, new Random(SEED * 31 + number)))
            .toList()
            .forEach(asked -> outcomes.addAll(asked.join()));
      }
    }

    Map<String, Long> counts =
        outcomes.stream().collect(groupingBy(outcome -> outcome, counting()));
    System.out.println("seed " + SEED + ": " + counts);
    assertThat(counts.keySet()).as("seed %d", SEED).isSubsetOf("right", "ask again");
    assertThat(counts.get("right")).isGreaterThan(outcomes.size() * 3L / 4);
  }

  @Test
  void aRemovedWorktreeIsNamed(Sandbox sandbox, GoModule go) {
    go.commit();
    go.git("worktree", "add", "-q", sandbox.path("side").toString());
    HeldLoad held = new HeldLoad(sandbox);
    Agent agent = sandbox.agent(sandbox.folder("side"));
    int call = agent.submit("tools/call", Agent.toolCall("go_references", "symbol", "a.F"));
    Patience.await("the load").until(held::isWaiting);

    go.git("worktree", "remove", "--force", sandbox.path("side").toString());
    held.release();

    assertThat(ToolResult.of(agent.reply(call)).error())
        .contains(sandbox.path("side").toString())
        .containsAnyOf("was removed", "is no longer in a Go module")
        .doesNotContain("Exception", "no views");
  }

  private static CompletableFuture<List<String>> start(Agent agent, BusyTree tree, Random random) {
    return CompletableFuture.supplyAsync(
        () -> {
          List<Question> questions = new ArrayList<>();
          while (questions.size() < CALLS / AGENTS / 2) {
            questions.addAll(QUESTIONS);
          }
          Collections.shuffle(questions, random);
          return questions.stream().map(question -> ask(agent, tree, question)).toList();
        },
        work -> new Thread(work).start());
  }

  private static String ask(Agent agent, BusyTree tree, Question question) {
    int asked = tree.now();
    ToolResult result = agent.call(question.tool, question.arguments.toArray());
    List<BusyTree.Version> versions = tree.since(asked);
    String text = result.text() + "\n";
    if (text.contains(".go kept changing during the call; ask again")) {
      return "ask again";
    }
    return !text.contains("Note:")
            && versions.stream()
                .anyMatch(
                    version -> question.truth.apply(version).stream().allMatch(text::contains))
        ? "right"
        : "%s, from %s to %s: %s"
            .formatted(question.tool, versions.get(0), versions.get(versions.size() - 1), text);
  }

  private static String gamma(BusyTree.Version version) {
    return "lib.Gamma  lib/lib.go:" + version.gammaLine() + "\n";
  }

  private static String declaration(BusyTree.Version version, String name) {
    return "func " + name + "() int { return " + version.lib() + " }";
  }

  private static String call(BusyTree.Version version, String name) {
    return "func Caller" + version.use() + "x() { lib." + name + "() }";
  }

  private static List<String> renamed(BusyTree.Version version) {
    return List.of("+" + declaration(version, "Omega"), "+" + call(version, "Omega"));
  }
}
