package dev.goplex.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.Unchecked;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A case from a file under {@code resources/tools}. {@code == title} starts it, and each {@code --
 * verb} starts a step, whose body is the lines below:
 *
 * <ul>
 *   <li>{@code file NAME} writes the body;
 *   <li>{@code call TOOL name=value ...} must answer the body, with {@code error: } before an
 *       error;
 *   <li>{@code apply} writes the first edit of the last answer, must answer the body, and must pass
 *       {@code go vet};
 *   <li>{@code expect NAME} must hold the body.
 * </ul>
 *
 * <p>A line {@code ...} stands for any lines. Diffs are left out of answers, since git checks them.
 */
record ToolScript(String title, List<Step> steps) {
  private static final Pattern STEP = Pattern.compile("-- (\\w+) ?([^\n]*)\n(.*)", Pattern.DOTALL);

  record Step(String verb, String argument, String body) {}

  static List<ToolScript> read(String name) {
    String text =
        Unchecked.get(
            () -> {
              try (InputStream in = ToolScript.class.getResourceAsStream("/tools/" + name)) {
                return new String(in.readAllBytes(), UTF_8);
              }
            });
    return Stream.of(text.split("(?m)^== ", -1)).skip(1).map(ToolScript::parse).toList();
  }

  private static ToolScript parse(String text) {
    List<String> parts = List.of(text.split("(?m)^(?=-- )", -1));
    return new ToolScript(
        parts.get(0).strip(),
        parts.stream()
            .skip(1)
            .map(part -> STEP.matcher(part).results().findFirst().orElseThrow())
            .map(step -> new Step(step.group(1), step.group(2), step.group(3)))
            .toList());
  }

  /** Runs all steps, and fails with the whole case as it went if any differs. */
  void run(Sandbox sandbox, GoModule go, Agent agent) {
    StringBuilder expected = new StringBuilder();
    StringBuilder actual = new StringBuilder();
    String answer = "";
    for (Step step : steps) {
      String outcome = step.body;
      switch (step.verb) {
        case "file" -> go.write(step.argument, step.body);
        case "expect" -> outcome = go.read(step.argument);
        case "call" -> {
          answer = call(agent, step.argument);
          outcome = portable(sandbox, OfferedEdit.withoutDiffs(answer));
        }
        case "apply" -> outcome = apply(sandbox, go, agent, answer);
        default -> throw new IllegalArgumentException("unknown step " + step.verb);
      }
      String head = ("-- " + step.verb + " " + step.argument).strip() + "\n";
      expected.append(head).append(step.body);
      actual.append(head).append(fits(outcome, step.body) ? step.body : outcome);
    }
    assertThat(actual.toString()).isEqualTo(expected.toString());
  }

  @Override
  public String toString() {
    return title;
  }

  private static String apply(Sandbox sandbox, GoModule go, Agent agent, String answer) {
    List<OfferedEdit> edits = OfferedEdit.allIn(answer);
    if (edits.isEmpty()) {
      return "no edit is on offer\n";
    }
    edits.forEach(edit -> edit.byGit(sandbox, go));
    String written = edits.get(0).applyLikeGit(sandbox, go, agent);
    return written + go.go("vet", "./" + Path.of(edits.get(0).files().get(0)).getParent()).stderr();
  }

  private static String call(Agent agent, String line) {
    List<String> words = List.of(line.split(" ", -1));
    List<Object> arguments = new ArrayList<>();
    for (String word : words.subList(1, words.size())) {
      String value = URLDecoder.decode(word.substring(word.indexOf('=') + 1), UTF_8);
      arguments.add(word.substring(0, word.indexOf('=')));
      arguments.add(value.matches("\\d+") ? Integer.valueOf(value) : value);
    }
    ToolResult result = agent.call(words.get(0), arguments.toArray());
    return result.isError() ? "error: " + result.text() + "\n" : result.text();
  }

  /** Without what depends on the machine or on the version of Go. */
  private static String portable(Sandbox sandbox, String answer) {
    return answer
        .replace(sandbox.root().toString(), "$SANDBOX")
        .replaceAll("(?<=\\s)/\\S*/src/(\\S+\\.go):\\d+", "\\$GOROOT/src/$1:N");
  }

  private static boolean fits(String text, String pattern) {
    return text.matches(
        pattern
            .lines()
            .map(line -> line.equals("...") ? "(?s:.*?)" : Pattern.quote(line) + "\n")
            .collect(joining()));
  }
}
