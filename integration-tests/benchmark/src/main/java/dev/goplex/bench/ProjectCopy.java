package dev.goplex.bench;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Project;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A copy of a project, the questions that agents ask about it, and the checks of their answers. */
final class ProjectCopy {
  private static final Pattern FUNCTION =
      Pattern.compile("^func (?:\\(\\w+ \\*?(\\w+)\\) )?(\\w+)\\(", Pattern.MULTILINE);

  private static final Pattern REFERENCE =
      Pattern.compile("Located in the file: (.*)\n(The reference is located .*)");
  private static final String BUILT_FILES =
      "{{range .GoFiles}}{{$.Dir}}/{{.}}\n{{end}}{{range .TestGoFiles}}{{$.Dir}}/{{.}}\n{{end}}"
          + "{{range .XTestGoFiles}}{{$.Dir}}/{{.}}\n{{end}}";

  private final Sandbox sandbox;
  private final Project project;
  private final Folder copy;
  private final Path file;
  private final Map<String, Object> firstAnswers = new ConcurrentHashMap<>();
  private final Set<String> builtFiles;
  private final Set<String> checkedReferences = ConcurrentHashMap.newKeySet();
  private int names;

  ProjectCopy(Sandbox sandbox, Project project) {
    this(sandbox, project, project.copyInto(sandbox));
  }

  private ProjectCopy(Sandbox sandbox, Project project, Folder copy) {
    this.sandbox = sandbox;
    this.project = project;
    this.copy = copy;
    this.file = copy.path(project.file());
    sandbox.set("GOWORK", "off");
    builtFiles =
        sandbox
            .command(Toolchain.go(), "list", "-e", "-f", BUILT_FILES, "./...")
            .in(copy)
            .run()
            .orFail()
            .stdout()
            .lines()
            .collect(toSet());
  }

  /** The same questions about another copy, whose answers name other paths. */
  ProjectCopy in(Folder otherCopy) {
    return new ProjectCopy(sandbox, project, otherCopy);
  }

  Sandbox sandbox() {
    return sandbox;
  }

  Project project() {
    return project;
  }

  Folder copy() {
    return copy;
  }

  /** The files of the client's build that are neither tests nor generated, from the copy's root. */
  List<String> sources() {
    return builtFiles.stream()
        .filter(name -> name.endsWith(".go") && !name.endsWith("_test.go"))
        .map(name -> copy.root().relativize(Path.of(name)).toString())
        .filter(name -> !copy.read(name).contains("DO NOT EDIT"))
        .sorted()
        .toList();
  }

  /** Up to so many functions and methods of the project's file, none of them its symbol. */
  List<String> otherSymbols(int limit) {
    return FUNCTION
        .matcher(copy.read(project.file()))
        .results()
        .map(
            match ->
                match.group(1) == null ? match.group(2) : match.group(1) + "." + match.group(2))
        .filter(symbol -> !symbol.equals("init") && !symbol.equals(project.symbol()))
        .limit(limit)
        .toList();
  }

  /** A new identifier. Repeating an edit would let one contender use another's disk cache. */
  synchronized String newName() {
    return "Edit" + ++names + "Mark" + Long.toString(System.nanoTime() % 1_000_000_000, 36);
  }

  /** The five calls that stand for an agent's work. */
  void work(Agent agent) {
    expectAsBefore("go_workspace", expect(agent.workspace(), project.module()));
    search(agent, project.symbol());
    expect(
        agent.call("go_file_context", "file", file).answer(),
        "is in package \"" + project.module(),
        "Referenced declarations from");
    references(agent, project.symbol());
    expectAsBefore("go_diagnostics", agent.diagnostics());
  }

  void search(Agent agent, String symbol) {
    expect(agent.search(symbol), symbol + " (", file.toString());
  }

  void references(Agent agent, String symbol) {
    expectReferences(symbol, agent.references(file, symbol));
  }

  /** The parameters of the call that {@link #references} makes. */
  JsonNode referencesTo(String symbol) {
    return Agent.toolCall("go_symbol_references", "file", file, "symbol", symbol);
  }

  /**
   * Compares the references in the client's build, since only goplex finds those in others. Calls
   * are timed with this check, so an answer that has passed it is not read again.
   */
  void expectReferences(String symbol, String answer) {
    if (checkedReferences.add(symbol + "\n" + answer)) {
      List<String> inBuild =
          REFERENCE
              .matcher(answer)
              .results()
              .filter(reference -> builtFiles.contains(reference.group(1)))
              .map(MatchResult::group)
              .toList();
      expectAsBefore(
          "references to " + symbol, expect(String.join("\n", inBuild), file.toString()));
    }
  }

  static String expect(String answer, String... parts) {
    for (String part : parts) {
      if (!answer.contains(part)) {
        throw new AssertionError("wrong answer: \"" + part + "\" is not in\n" + answer);
      }
    }
    return answer;
  }

  /** Whoever answered first, all later answers must be equal: as text, or as JSON values. */
  void expectAsBefore(String question, Object answer) {
    Object first = firstAnswers.computeIfAbsent(question, unused -> answer);
    if (!first.equals(answer)) {
      throw new AssertionError("two answers for " + question + ":\n" + first + "\nand\n" + answer);
    }
  }
}
