package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** One agent's part of the {@link WorkingDay}. It changes only files that no other agent does. */
final class DayScript {
  private final ProjectCopy worktree;
  private final Folder copy;
  private final Branches branches;
  private final Agent agent;
  private final Random random;
  private final List<String> files = new ArrayList<>();

  /** One agent in each worktree switches branches, so that it knows which is checked out. */
  private final boolean switches;

  DayScript(ProjectCopy worktree, Branches branches, int number, int agents, Agent agent) {
    this.worktree = worktree;
    this.copy = worktree.copy();
    this.branches = branches;
    this.agent = agent;
    random = new Random(new SplittableRandom(number).nextLong());
    switches = number < 2;
    List<String> sources =
        worktree.sources().stream().filter(file -> !branches.files.contains(file)).toList();
    for (int i = number; i < sources.size(); i += agents) {
      files.add(sources.get(i));
    }
  }

  /** Makes a change, thinks for 1 to 4 s, and gives the question that must then see the change. */
  BooleanSupplier changeSomething() {
    BooleanSupplier question =
        change(
            random.nextInt(10), files.get(random.nextInt(files.size())), "f" + worktree.newName());
    Stopwatch.pause(1000 + random.nextInt(3000));
    return question;
  }

  private BooleanSupplier change(int kind, String file, String name) {
    String text = copy.read(file);
    if (kind < 3) {
      copy.write(file, text + "\nfunc _() { " + name + "() }\n");
      return () -> {
        boolean reported = agent.call("go_diagnostics").text().contains("undefined: " + name);
        copy.write(file, text);
        return reported;
      };
    }
    if (kind >= 8 && switches) {
      boolean present = branches.toggle();
      return () -> finds(Branches.SYMBOL) == present;
    }
    String declaration = "\nfunc " + name + "() {}\n";
    if (kind == 3) {
      copy.write(name + "/new.go", "package extra\n" + declaration);
    } else if (kind == 4) {
      copy.write(
          file.replaceFirst("[^/]*$", name + ".go"),
          text.lines().filter(line -> line.startsWith("package ")).findFirst().orElseThrow()
              + "\n"
              + declaration);
    } else if (kind < 7) {
      copy.write(file, text + declaration);
    } else {
      Path declaring = copy.path(worktree.project().file());
      return () ->
          agent
              .call(
                  "go_symbol_references", "file", declaring, "symbol", worktree.project().symbol())
              .text()
              .contains("Located in the file: " + declaring);
    }
    return () -> finds(name);
  }

  private boolean finds(String name) {
    return agent.call("go_search", "query", name).text().contains(name + " (");
  }
}
