package dev.goplex.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.OfferedRename;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.Unchecked;
import dev.goplex.it.RandomRepository.Module;
import dev.goplex.it.RandomRepository.Part;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** One round of {@link RepositoryPropertyIT}: a new repository, with one agent at its top. */
final class RepositoryRound {
  private static final int FRESH_RENAMES = 4;

  /** A symbol by its first name, and the file of its module that declares it. */
  private record Target(Module module, String file, String symbol) {}

  private final Sandbox sandbox;
  private final Random random;
  private final Set<Part> parts;
  private final GoJudge.Platforms platforms;
  private final Folder top;
  private final RandomRepository repository;
  private final boolean clientHasCgo;
  private final GoJudge judge;
  private final List<String> history = new ArrayList<>();
  private final Map<String, String> newNames = new HashMap<>();
  private int offered;
  private int refused;

  RepositoryRound(Sandbox sandbox, Random random, Set<Part> parts, GoJudge.Platforms platforms) {
    this.sandbox = sandbox;
    this.random = random;
    this.parts = parts;
    this.platforms = platforms;
    top = sandbox.folder("repository");
    repository =
        new RandomRepository(top, random, parts, new RandomPackages(random, parts, platforms));
    clientHasCgo = parts.contains(Part.CGO) && random.nextBoolean();
    judge = new GoJudge(sandbox, top, platforms, clientHasCgo);
    Command git = sandbox.command("git").in(top);
    git.args("init", "-q").run().orFail();
    git.args("add", "--all").run().orFail();
  }

  void play() {
    history.add("start with CGO_ENABLED=" + (clientHasCgo ? 1 : 0));
    Agent agent = sandbox.agent(sandbox.proxy().in(top).with("CGO_ENABLED", clientHasCgo ? 1 : 0));
    checkDiagnostics(agent);
    breakAndRepair(agent, repository.anyModule());
    breakAndRepair(agent, repository.anyModule());
    if (parts.contains(Part.MODULES) && random.nextBoolean()) {
      Module added = repository.addModule();
      history.add("add the module " + added.name());
      breakAndRepair(agent, added);
    }
    renameToFreshNames(agent);
    renameAtRisk(agent);
    checkDiagnostics(agent);
  }

  int offered() {
    return offered;
  }

  int refused() {
    return refused;
  }

  /** What was done, and the files as they are now. */
  String describe() {
    return String.join("\n", history)
        + Unchecked.get(
            () -> {
              try (Stream<Path> tree = Files.walk(top.root())) {
                return tree.filter(Files::isRegularFile)
                    .map(file -> top.root().relativize(file))
                    .filter(file -> !file.startsWith(".git"))
                    .sorted()
                    .map(file -> "\n-- " + file + "\n" + top.read(file.toString()))
                    .collect(joining());
              }
            });
  }

  private void checkDiagnostics(Agent agent) {
    String errors = judge.errorsInClientBuild(repository.modules());
    ToolResult result = agent.call("go_diagnostics");
    if (errors.isEmpty()) {
      assertThat(result).as("all compiles").isEqualTo(new ToolResult("No diagnostics.", false));
    } else if (!result.isError()) {
      assertThat(result.text()).as("the go command says%n%s", errors).contains("[Error]");
    }
  }

  private void breakAndRepair(Agent agent, Module module) {
    Map.Entry<String, String> fault = pick(faults(module));
    String file = module.folder() + fault.getKey();
    String before = Files.exists(top.path(file)) ? top.read(file) : "";
    history.add("break " + file);
    top.write(file, fault.getValue());
    checkDiagnostics(agent);

    history.add("repair " + file);
    if (before.isEmpty()) {
      top.delete(file);
    } else {
      top.write(file, before);
    }
    checkDiagnostics(agent);
  }

  /** Files of a module with new texts. Some break only other modules, or only other builds. */
  private List<Map.Entry<String, String>> faults(Module module) {
    String clause = "package " + module.name();
    String wrong = "\n\nvar Wrong int = \"x\"\n";
    String api = top.read(module.folder() + "api.go");
    String goMod = top.read(module.folder() + "go.mod");
    List<Map.Entry<String, String>> faults = new ArrayList<>();
    faults.add(Map.entry("wrong.go", clause + wrong));
    faults.add(Map.entry("wrong_test.go", clause + pick(List.of("", "_test")) + wrong));
    faults.add(Map.entry("api.go", api.replace("Greet()", "Greet(string)")));
    faults.add(Map.entry("api.go", api.replace("Area()", "Area(int)")));
    if (parts.contains(Part.BUILDS)) {
      faults.add(Map.entry("wrong_windows.go", clause + wrong));
    }
    if (parts.contains(Part.LOAD_FAILURES)) {
      faults.add(Map.entry("go.mod", goMod + "\nrequire (\n"));
      faults.add(Map.entry("go.mod", goMod.replace("go 1.24", "go 1.99.0")));
    }
    return faults;
  }

  /** No later rename can mend an earlier one, so the go command is asked once, after them all. */
  private void renameToFreshNames(Agent agent) {
    List<Target> targets = new ArrayList<>();
    for (Module module : repository.modules()) {
      RandomPackages.SYMBOLS.forEach(symbol -> targets.add(new Target(module, "api.go", symbol)));
      if (parts.contains(Part.BUILDS)) {
        for (String symbol : RandomPackages.TWINS) {
          String system = pick(List.of(platforms.system(), "windows"));
          targets.add(new Target(module, "twin_" + system + ".go", symbol));
        }
        targets.add(new Target(module, "twin_windows.go", "OnlyThere"));
      }
    }
    Collections.shuffle(targets, random);
    for (Target target : targets.subList(0, FRESH_RENAMES)) {
      ToolResult result = rename(agent, target, "Fresh" + newNames.size());
      if (result.isError()) {
        checkAllCompiles();
        throw new AssertionError("a rename to a fresh name was refused: " + result.text());
      }
    }
    checkAllCompiles();
  }

  /**
   * A rename that may be refused: to a name that some build has, or of an interface's implementer.
   */
  private void renameAtRisk(Agent agent) {
    Module module = repository.anyModule();
    ToolResult result =
        random.nextInt(3) == 0
            ? rename(
                agent, new Target(module, "api.go", "Dot." + current(module, "Area")), "Surface")
            : rename(
                agent,
                new Target(module, "api.go", pick(List.of("Greet", "Count"))),
                current(module, pick(List.of("OnlyThere", "OnlyThere", "Limit"))));
    if (!result.isError()) {
      checkAllCompiles();
    }
  }

  private ToolResult rename(Agent agent, Target target, String newName) {
    Module module = target.module;
    List<String> names = List.of(target.symbol.split("\\.", -1));
    String symbol = names.stream().map(name -> current(module, name)).collect(joining("."));
    String file = module.folder() + target.file;
    ToolResult result =
        agent.call(
            "go_rename_symbol", "file", top.path(file), "symbol", symbol, "new_name", newName);
    history.add("rename %s in %s to %s: %s".formatted(symbol, file, newName, result.text()));
    if (result.isError()) {
      refused++;
      return result;
    }
    offered++;
    new OfferedRename(sandbox, top, result.text()).apply();
    newNames.put(module.name() + "." + names.get(names.size() - 1), newName);
    assertThat(top.read(file)).as("the declaration").contains(newName);
    repository
        .bystanders()
        .forEach((name, text) -> assertThat(top.read(name)).as(name).isEqualTo(text));
    return result;
  }

  private String current(Module module, String firstName) {
    return newNames.getOrDefault(module.name() + "." + firstName, firstName);
  }

  private void checkAllCompiles() {
    assertThat(judge.errorsInAnyBuild(repository.modules()))
        .as("the go command's errors after the renames")
        .isEmpty();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
