package dev.goplex.bench;

import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * Two commits of a worktree that differ as a feature branch does from its base, but not in go.mod.
 */
final class Branches {
  private static final int CHANGED_FILES = 12;

  /** A function that only the second commit has. */
  static final String SYMBOL = "OnlyOnTheBranch";

  /** The files that differ. */
  final List<String> files;

  private final Command git;
  private final List<String> commits = new ArrayList<>();
  private int current;

  Branches(ProjectCopy worktree) {
    Folder copy = worktree.copy();
    git = worktree.sandbox().command("git").in(copy);
    List<String> sources = new ArrayList<>(worktree.sources());
    Collections.shuffle(sources, new Random(1));
    files = List.copyOf(sources.subList(0, CHANGED_FILES));
    commits.add(run("rev-parse", "HEAD"));
    run("checkout", "-q", "--detach");
    files.forEach(file -> copy.write(file, copy.read(file) + "\nfunc _() {}\n"));
    copy.write("feature/feature.go", "package feature\n\nfunc " + SYMBOL + "() {}\n");
    run("add", "--all");
    run("commit", "-q", "-m", "Add a feature");
    commits.add(run("rev-parse", "HEAD"));
    run("checkout", "-q", commits.get(0));
  }

  /** Checks out the other commit; true if that is the one with {@link #SYMBOL}. */
  synchronized boolean toggle() {
    current = 1 - current;
    run("checkout", "-q", commits.get(current));
    return current == 1;
  }

  /** Drops all changes, and goes back to the first commit. */
  void reset() {
    current = 0;
    run("checkout", "-q", "--force", commits.get(0));
    run("clean", "-q", "-f", "-d");
  }

  private String run(Object... arguments) {
    return git.args(arguments).run().orFail().stdout().strip();
  }
}
