package dev.goplex.harness;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.regex.Pattern;

/** The diffs in an answer of {@code go_rename_symbol}, which git applies to a repository. */
public final class OfferedRename {
  private static final String HEADING =
      "The following changes are necessary to rename the symbol:\n";

  private final Command gitApply;
  private final String diff;

  public OfferedRename(Sandbox sandbox, Folder repository, String answer) {
    if (!answer.startsWith(HEADING + "--- /")) {
      throw new AssertionError("expected the diffs of a rename, but got: " + answer);
    }
    gitApply = sandbox.command("git", "apply", "-p0").in(repository);
    Pattern absolute =
        Pattern.compile("^(---|\\+\\+\\+) " + Pattern.quote(repository.root() + "/"));
    diff =
        answer
            .lines()
            .skip(1)
            .takeWhile(line -> !line.startsWith("Note:"))
            .map(line -> absolute.matcher(line).replaceFirst("$1 ") + "\n")
            .collect(joining());
  }

  /** The files that it would change outside the repository, such as in the module cache. */
  public List<String> filesOutside() {
    return diff.lines()
        .filter(line -> line.startsWith("+++ /"))
        .map(line -> line.substring(4))
        .toList();
  }

  public void apply() {
    git();
  }

  public void revert() {
    git("--reverse");
  }

  private void git(Object... options) {
    Command.Result result = gitApply.args(options).run(diff);
    if (result.exitCode() != 0) {
      throw new AssertionError("git refuses the rename: " + result.stderr() + diff);
    }
  }
}
