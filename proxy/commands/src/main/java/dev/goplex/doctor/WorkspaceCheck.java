package dev.goplex.doctor;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Whether the go command can load the workspace's packages, their tests and all they import. */
final class WorkspaceCheck {
  static final String CHECK = "workspace";

  /** The go command may have to download the dependencies first. */
  private static final int PATIENCE_SECONDS = 120;

  private static final int MODULES_SHOWN = 5;
  private static final int ERRORS_SHOWN = 10;

  /** An error may have many lines, so each ends in a NUL. */
  private static final String ERRORS = "{{with .Error}}{{.}}{{\"\\x00\"}}{{end}}";

  private final Workspace workspace;
  private final BuildEnvironment build;
  private final List<String> buildFlags;
  private final Programs programs;

  /** {@code build} must have a go command. */
  WorkspaceCheck(Workspace workspace, BuildEnvironment build, List<String> buildFlags) {
    this.workspace = workspace;
    this.build = build;
    this.buildFlags = buildFlags;
    Map<String, String> variables = new HashMap<>(build.variables());
    // A module that the go.work above it leaves out is served on its own.
    variables.put("GOWORK", Objects.toString(workspace.workFile(), "off"));
    programs = new Programs(workspace.root(), variables, PATIENCE_SECONDS);
  }

  Finding run() throws InterruptedException {
    String driver = GoEnv.driver(build.variables());
    if (driver != null) {
      return Finding.skip(CHECK, workspace.root() + " is loaded by " + driver + ", not by go");
    }
    if (!usesModules()) {
      return loadPackages("GOPATH", List.of("./..."));
    }
    List<String[]> modules;
    try {
      modules =
          list(List.of("-m", "-f", "{{.Path}}\t{{.Dir}}"))
              .lines()
              .map(line -> line.split("\t", 2))
              .filter(fields -> fields.length == 2)
              .toList();
    } catch (IOException refused) {
      return failure(String.valueOf(refused.getMessage()), "go list -m");
    }
    return loadPackages(
        modules.stream().limit(MODULES_SHOWN).map(module -> module[0]).collect(joining(", ")),
        modules.stream().map(module -> module[1] + "/...").toList());
  }

  /**
   * Runs {@code go list}. Some problems make the command fail. Others, such as a missing go.sum
   * entry, appear only as a package's error.
   */
  private Finding loadPackages(String contents, List<String> patterns) throws InterruptedException {
    String command =
        "go list -deps -test "
            + (workspace.workFile() == null ? "./..." : String.join(" ", patterns));
    List<String> arguments = new ArrayList<>(List.of("-e", "-deps", "-test", "-f", ERRORS));
    arguments.addAll(patterns);
    List<String> errors;
    try {
      errors =
          Stream.of(list(arguments).split("\0", -1))
              .map(String::strip)
              .filter(error -> !error.isEmpty())
              .distinct()
              .toList();
    } catch (IOException refused) {
      return failure(String.valueOf(refused.getMessage()), command);
    }
    if (errors.isEmpty()) {
      return Finding.ok(CHECK, workspace.root() + " (" + contents + ")");
    }
    int left = errors.size() - ERRORS_SHOWN;
    return failure(
        errors.stream().limit(ERRORS_SHOWN).collect(joining("\n"))
            + (left > 0 ? "\nand " + left + " more" : ""),
        command);
  }

  private boolean usesModules() {
    return !GoEnv.value(build.variables(), "GO111MODULE").equals("off")
        && (workspace.workFile() != null || Files.exists(workspace.root().resolve("go.mod")));
  }

  private String list(List<String> arguments) throws IOException, InterruptedException {
    List<String> line = new ArrayList<>(List.of("list", "-buildvcs=false"));
    line.addAll(buildFlags);
    if ((GoEnv.value(build.variables(), "GOFLAGS") + buildFlags).contains("-mod=mod")) {
      // With -mod=mod the go command would update go.mod and go.sum, and a check must change
      // nothing.
      line.add("-mod=readonly");
    }
    line.addAll(arguments);
    return programs.output(requireNonNull(build.go()), line);
  }

  private Finding failure(String message, String command) {
    return Finding.fail(
        CHECK,
        message,
        "do as go says, or correct the files or the environment, until \""
            + command
            + "\" works in "
            + workspace.root());
  }
}
