package dev.goplex.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A command line with its folder and its whole environment. Each change gives a new command.
 *
 * @param onStart is told of each process, so that the sandbox can end it
 */
public record Command(
    List<String> line, Path folder, Map<String, String> environment, Consumer<Child> onStart) {

  /** How a command ended. */
  public record Result(int exitCode, String stdout, String stderr) {
    /** This result, if the command succeeded. */
    public Result orFail() {
      if (exitCode != 0) {
        throw new AssertionError("exit code " + exitCode + "\n" + stdout + stderr);
      }
      return this;
    }
  }

  /** Adds arguments. */
  public Command args(Object... arguments) {
    List<String> longer = new ArrayList<>(line);
    for (Object argument : arguments) {
      longer.add(argument.toString());
    }
    return new Command(List.copyOf(longer), folder, environment, onStart);
  }

  /** Runs this command through another, such as {@code setsid}. */
  public Command through(String... wrapper) {
    return new Command(List.of(wrapper), folder, environment, onStart).args(line.toArray());
  }

  public Command in(Path workingFolder) {
    return new Command(line, workingFolder, environment, onStart);
  }

  public Command in(Folder workingFolder) {
    return in(workingFolder.root());
  }

  public Command with(String variable, Object value) {
    return changing(variables -> variables.put(variable, value.toString()));
  }

  /** Turns off all that goplex adds to gopls's answers for editors. */
  public Command withoutExtras() {
    return with("GOPLEX_TEST_LINKS", "off")
        .with("GOPLEX_TEST_FIRST_FIX", "off")
        .with("GOPLEX_LITERAL_HOVER", "off")
        .with("GOPLEX_KEYED_COMPLETION", "off")
        .with("GOPLEX_NARROW_COMPLETION", "off");
  }

  public Command without(String variable) {
    return changing(variables -> variables.remove(variable));
  }

  /** Drops all variables but these. */
  public Command keepingOnly(String... names) {
    return changing(variables -> variables.keySet().retainAll(List.of(names)));
  }

  public Child start() {
    ProcessBuilder builder = new ProcessBuilder(line).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    Child child = new Child(Unchecked.get(builder::start), String.join(" ", line));
    onStart.accept(child);
    return child;
  }

  /** Runs to the end, with no input. */
  public Result run() {
    return run("");
  }

  /** Runs to the end, with a short input. */
  public Result run(String input) {
    Child child = start();
    Capture stdout = new Capture(child.process().getInputStream());
    if (!input.isEmpty()) {
      child.write(input.getBytes(UTF_8));
    }
    child.endInput();
    return new Result(child.awaitExit(), stdout.whole(), child.stderr());
  }

  private Command changing(Consumer<Map<String, String>> change) {
    Map<String, String> variables = new HashMap<>(environment);
    change.accept(variables);
    return new Command(line, folder, Map.copyOf(variables), onStart);
  }

  /** Runs a long job, such as a build or a download, which must succeed. It gives the output. */
  public String runLong() {
    Child child = start();
    Capture stdout = new Capture(child.process().getInputStream());
    child.endInput();
    try {
      if (!Unchecked.get(() -> child.process().waitFor(4, TimeUnit.MINUTES))) {
        throw new AssertionError("still running: " + child);
      }
      return new Result(child.awaitExit(), stdout.whole(), child.stderr()).orFail().stdout();
    } finally {
      child.process().destroyForcibly();
    }
  }
}
