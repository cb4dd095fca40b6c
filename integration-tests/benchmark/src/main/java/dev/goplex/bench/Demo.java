package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

/** The program behind {@code scripts/demo}. */
@CommandLine.Command(
    name = "scripts/demo",
    description = "Shows several agents sharing one gopls, and cleans up after itself.")
public final class Demo implements Runnable {
  private static final int AGENTS = 4;
  private static final int LINES_SHOWN = 10;
  private static final String SERVER =
      """
      package main

      import (
      \t"fmt"
      \t"net/http"

      \t"ex.test/demo/a"
      )

      func main() { fmt.Println(a.F(), http.ListenAndServe("localhost:8080", nil)) }
      """;

  @Parameters(
      arity = "0..1",
      paramLabel = "DIR",
      description = "A Go module, which is only read. Default: a small new one.")
  Optional<Path> folder = Optional.empty();

  @CommandLine.Mixin final ScriptFlags flags = new ScriptFlags();

  public static void main(String[] arguments) {
    Launcher.run(new CommandLine(new Demo()), arguments);
  }

  @Override
  public void run() {
    if (folder.isPresent() && !Files.isDirectory(folder.get())) {
      throw new IllegalArgumentException(
          folder.get() + " is not a folder; name a Go module, or nothing");
    }
    Launcher.inSandbox(this::show);
  }

  private void show(Sandbox sandbox) {
    GoModule own = sandbox.module("demo");
    own.write("main.go", SERVER);
    Path module = folder.orElse(own.root()).toAbsolutePath().normalize();

    List<Agent> agents = start(sandbox, module);
    print("agent 1: go_workspace", agents.get(0).workspace());
    print("agent 2: go_search main", agents.get(1).search("main"));
    print("agent 3: go_diagnostics", agents.get(2).diagnostics());
    Optional<Footprint> shared = showProcesses(sandbox, agents);
    String broken = showEdits(own, folder.isPresent() ? start(sandbox, own.root()) : agents);

    heading("In short");
    shared.ifPresent(
        memory ->
            System.out.printf(
                "%nMemory of %d agents:%n    with goplex       %9s%n    with a gopls each %9s%n",
                AGENTS,
                Unit.MEGABYTES.format(memory.total()),
                Unit.MEGABYTES.format(privateMemory(sandbox, module))));
    print("One agent changed what a function returns. Another was told at once:", broken);
    System.out.println(
        "\nThe demo has changed nothing of yours. To give your agents and editors goplex:\n\n    scripts/install && ~/.local/bin/goplex setup");
  }

  /** The memory of as many agents that ask the same of a gopls of their own. */
  private static double privateMemory(Sandbox sandbox, Path module) {
    List<Agent> agents =
        Stream.generate(() -> sandbox.agent(sandbox.plainGopls().in(module)))
            .limit(AGENTS)
            .toList();
    agents.forEach(
        agent -> {
          agent.workspace();
          agent.search("main");
          agent.diagnostics();
          sandbox.adopt(agent.pid());
        });
    Footprint all = Footprint.onceQuiet(sandbox);
    return agents.stream().mapToDouble(agent -> all.of(agent.pid())).sum();
  }

  private static List<Agent> start(Sandbox sandbox, Path module) {
    heading("Starting " + AGENTS + " agents in " + module);
    Command bridge = sandbox.proxy("--dir", module);
    // Outside a module a bridge only says so, and exits.
    Command.Result probe = bridge.run().orFail();
    if (!probe.stderr().isBlank()) {
      throw new IllegalArgumentException(probe.stderr().strip());
    }
    sandbox.status().daemons().forEach(daemon -> sandbox.adopt(daemon.pid()));
    return Stream.generate(() -> sandbox.agent(bridge)).limit(AGENTS).toList();
  }

  private static Optional<Footprint> showProcesses(Sandbox sandbox, List<Agent> agents) {
    Status.Daemon daemon = sandbox.status().daemon();
    Map<Long, String> roles = new LinkedHashMap<>();
    agents.forEach(agent -> roles.put(agent.pid(), "bridge"));
    roles.put(daemon.pid(), "daemon");
    roles.put(daemon.engine().pid(), "gopls");

    heading("Processes, and their memory (PSS, on Linux)");
    Optional<Footprint> memory =
        Footprint.isMeasurable() ? Optional.of(Footprint.onceQuiet(sandbox)) : Optional.empty();
    roles.forEach(
        (pid, role) ->
            System.out.printf(
                "%-7s pid %-8d %9s%n",
                role, pid, memory.map(all -> Unit.MEGABYTES.format(all.of(pid))).orElse("")));
    memory.ifPresent(
        all -> System.out.printf("%-20s %9s%n", "in all", Unit.MEGABYTES.format(all.total())));
    return memory;
  }

  /** Gives the answer that shows the broken caller. */
  private static String showEdits(GoModule own, List<Agent> agents) {
    heading("Editing " + own.root() + " between calls");
    print(
        "agent 1: go_symbol_references F",
        ProjectCopy.expect(agents.get(0).references("a/a.go", "F"), "main.go"));

    own.write("b/b.go", "package b\n\nimport \"ex.test/demo/a\"\n\nvar X int = a.F()\n");
    print(
        "b/b.go is written, and calls F. At once, agent 2: go_symbol_references F",
        ProjectCopy.expect(agents.get(1).references("a/a.go", "F"), "b/b.go"));

    own.write("a/a.go", "package a\n\nfunc F() string { return \"one\" }\n");
    return ProjectCopy.expect(
        agents.get(2).call("go_check").answer(), "b/b.go", "cannot use a.F()");
  }

  private static void heading(String text) {
    System.out.println("\n== " + text);
  }

  private static void print(String question, String answer) {
    System.out.println("\n" + question);
    List<String> lines = answer.lines().filter(line -> !line.isBlank()).toList();
    lines.stream().limit(LINES_SHOWN).forEach(line -> System.out.println("    " + line));
    if (lines.size() > LINES_SHOWN) {
      System.out.println("    ... and " + (lines.size() - LINES_SHOWN) + " more lines");
    }
  }
}
