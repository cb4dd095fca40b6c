package dev.goplex.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.RealModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What {@code goplex test} spares after seeded changes, and whether it misses a test. Each change
 * is to one function's body, so the tests that it could make fail are those that run that function.
 * It runs only when named.
 */
final class ChosenTests {
  static final Figure GROUP = new Figure("tests", "tests", Unit.COUNT);

  private static final Pattern CPU = Pattern.compile("(\\d+)m([\\d.]+)s (\\d+)m([\\d.]+)s\\s*$");
  private static final List<String> FLAGS =
      List.of("-json", "-short", "-parallel=1", "-timeout=10m");

  /** A top-level test. With no name, it stands for what runs outside its package's tests. */
  private record Test(String path, String name) {}

  /** The tests that one run started, those that printed each mark, and its seconds of CPU. */
  private record Run(Set<Test> started, Map<Integer, Set<Test>> marked, double cpu) {
    boolean marks(int number, Test test) {
      Set<Test> tests = marked.getOrDefault(number, Set.of());
      return tests.contains(test) || tests.contains(new Test(test.path, ""));
    }
  }

  private final Sandbox sandbox;
  private final GoModule go;
  private final String module;
  private final Command all;

  private ChosenTests(Sandbox sandbox, RealModule real) {
    this.sandbox = sandbox;
    go = real.copyInto(sandbox);
    module = go.go("list", "-m").orFail().stdout().strip();
    all = sandbox.command(Toolchain.go(), "test", "./...");
  }

  /**
   * Of the {@code rounds} changes in each module, the first {@code timed} are also tested for their
   * CPU.
   */
  static void report(List<RealModule> modules, int rounds, int timed) {
    System.out.println(
        "| module | changes | missed tests | share of tests: that run the function; goplex; by packages | CPU over `go test ./...` with its cache warm |\n|---|---|---|---|---|");
    for (RealModule module : modules) {
      Launcher.inSandbox(
          sandbox ->
              System.out.printf(
                  "| %s | %d | %s |%n",
                  module, rounds, new ChosenTests(sandbox, module).measure(rounds, timed)));
    }
    System.out.println();
  }

  private String measure(int rounds, int timed) {
    FunctionReach seeded = new FunctionReach(go, rounds);
    Run marked = seeded.whileMarked(() -> run(all));
    if (marked.marked.isEmpty()) {
      throw new IllegalStateException("no test of " + module + " ran a marked function");
    }
    List<String> programs =
        go.go("list", "-test", "-f", "{{.ImportPath}} {{join .Deps \" \"}} ", "./...")
            .stdout()
            .lines()
            .toList();
    Agent agent = sandbox.launch(sandbox.proxy().in(go));
    int missed = 0;
    double[] counts = new double[3];
    for (int number = 0; number < rounds; number++) {
      FunctionReach.Seeded function = seeded.functions.get(number);
      Predicate<Test> chosen = whileChanged(function, () -> choice(agent));
      String changed =
          pathOf(go.root().relativize(Path.of(function.file()).getParent()).toString());
      Set<String> builtWith =
          programs.stream()
              .filter(line -> line.contains(" " + changed + " "))
              .map(line -> line.substring(0, line.indexOf(' ')))
              .collect(toSet());
      for (Test test : marked.started) {
        boolean reaches = marked.marks(number, test);
        counts[0] += reaches ? 1 : 0;
        counts[1] += chosen.test(test) ? 1 : 0;
        counts[2] += builtWith.contains(test.path + ".test") ? 1 : 0;
        if (reaches && !chosen.test(test)) {
          missed++;
          System.err.println("missed: " + test + " for " + function.head());
        }
      }
    }
    double total = (double) rounds * marked.started.size();
    String shares =
        "%d | %.2f; %.2f; %.2f"
            .formatted(missed, counts[0] / total, counts[1] / total, counts[2] / total);
    System.err.println("tests: " + module + ": " + shares);
    String cpu = cpuRatio(seeded.functions.subList(0, Math.min(timed, rounds)));
    // go-git's tests leave their servers running.
    sandbox.processes().stream()
        .filter(process -> process.info().command().orElse("").endsWith("git-daemon"))
        .forEach(ProcessHandle::destroy);
    return shares + " | " + cpu;
  }

  private String cpuRatio(List<FunctionReach.Seeded> functions) {
    if (functions.isEmpty()) {
      return "";
    }
    run(all);
    double ours = 0;
    double theirs = 0;
    for (FunctionReach.Seeded function : functions) {
      theirs += whileChanged(function, () -> run(all)).cpu;
      ours += whileChanged(function, () -> run(sandbox.goplex("test", "--"))).cpu;
    }
    return "%.2f, in %d changes".formatted(ours / theirs, functions.size());
  }

  /** Each change is another, so that no run gains from what an earlier one has compiled. */
  private <T> T whileChanged(FunctionReach.Seeded function, Supplier<T> work) {
    String text = go.read(function.file());
    go.write(
        function.file(),
        function.with(text, "goplexChanged = " + System.nanoTime())
            + "\nvar goplexChanged int64\n");
    T result = work.get();
    go.git("checkout", "-q", ".");
    go.git("clean", "-fdq");
    return result;
  }

  /** The tests in the plan that {@code goplex test} gets from the daemon. */
  private Predicate<Test> choice(Agent agent) {
    Map<String, Pattern> patterns = new HashMap<>();
    String meta = "io.modelcontextprotocol/";
    JsonNode stateless =
        Json.object(
            meta + "protocolVersion", "2026-07-28", meta + "clientCapabilities", Json.object());
    for (JsonNode command :
        agent.request("goplex/tests", Json.object("_meta", stateless)).requiredAt("/result/runs")) {
      List<String> words = command.path("arguments").valueStream().map(JsonNode::asText).toList();
      Pattern names =
          Pattern.compile(words.contains("-run") ? words.get(words.indexOf("-run") + 1) : ".*");
      words.stream()
          .filter(word -> word.startsWith(".") && !words.contains("-tags"))
          .forEach(folder -> patterns.put(pathOf(folder), names));
    }
    return test ->
        Optional.ofNullable(patterns.get(test.path))
            .filter(names -> names.matcher(test.name).matches())
            .isPresent();
  }

  private String pathOf(String folder) {
    return Path.of(module, folder).normalize().toString();
  }

  private Run run(Command command) {
    Path output = sandbox.path("tests.json");
    Child child =
        command
            .args(FLAGS.toArray())
            .through("sh", "-c", "\"$@\" >" + output + " 2>/dev/null; times >&2", "sh")
            .in(go)
            .start();
    child.process().onExit().join();
    MatchResult times = CPU.matcher(child.stderr()).results().findFirst().orElseThrow();
    Run run =
        new Run(
            new HashSet<>(),
            new HashMap<>(),
            60 * (Integer.parseInt(times.group(1)) + Integer.parseInt(times.group(3)))
                + Double.parseDouble(times.group(2))
                + Double.parseDouble(times.group(4)));
    try (Stream<String> lines = Files.lines(output, ISO_8859_1)) {
      lines
          .filter(line -> line.startsWith("{"))
          .map(Json::parse)
          .forEach(
              event -> {
                Test test =
                    new Test(
                        event.path("Package").asText(),
                        event.path("Test").asText().replaceFirst("/.*", ""));
                if (event.has("Test")) {
                  run.started.add(test);
                }
                FunctionReach.MARK
                    .matcher(event.path("Output").asText())
                    .results()
                    .forEach(
                        mark ->
                            run.marked
                                .computeIfAbsent(
                                    Integer.valueOf(mark.group(1)), first -> new HashSet<>())
                                .add(test));
              });
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    return run;
  }
}
