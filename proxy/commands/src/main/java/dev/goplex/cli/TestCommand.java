package dev.goplex.cli;

import dev.goplex.connect.ToolClient;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Hook;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code goplex test}. The daemon only chooses the tests; they run here, as the user's own {@code
 * go test} would.
 */
@Command(name = "test", description = "Run the tests that your changes can affect, nearest first.")
final class TestCommand implements Callable<Integer> {
  @Option(
      names = {"-since", "--since"},
      paramLabel = "REF",
      description =
          "Take all changes since the merge base with REF, not only the uncommitted ones.")
  String since = "";

  @Parameters(paramLabel = "-- FLAG", description = "Flags for go test, such as -race or -v.")
  List<String> goFlags = new ArrayList<>();

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path folder = flags.folder();
    Path go = BuildEnvironment.of(System.getenv()).go();
    if (go == null) {
      throw new IOException(BuildEnvironment.GO_MISSING);
    }
    Map<String, Object> plan = plan(folder);
    if (plan.containsKey("refusal")) {
      throw new IOException(PlainJson.text(plan.get("refusal")));
    }
    Terminal.complain(PlainJson.text(plan.get("summary")));
    PlainJson.list(plan.get("notes")).forEach(note -> Terminal.complain(PlainJson.text(note)));
    List<?> runs = PlainJson.list(plan.get("runs"));
    if (runs.isEmpty()) {
      return 0;
    }
    int status = 0;
    try (CoreShare share =
        new CoreShare(StateFolder.of(System.getenv()).testPlaces(), Terminal::complain)) {
      for (Object run : runs) {
        int code = run(go, PlainJson.object(run), share.cores());
        status = status == 0 ? code : status;
      }
    }
    return status;
  }

  private Map<String, Object> plan(Path folder) {
    try (ProgressLine progress = new ProgressLine("Choosing the tests");
        DaemonLink link = flags.connector().linkForTools(folder)) {
      return new ToolClient(link, "goplex test")
          .ask(Hook.TESTS_METHOD, PlainJson.of("arguments", PlainJson.of("since", since)), null);
    } catch (IOException noDaemon) {
      Workspace workspace = new WorkspaceFinder(System.getenv()).find(folder);
      List<Path> modules = workspace == null ? List.of(folder) : workspace.spelledModules();
      return PlainJson.of(
          "summary",
          "running all tests, since no daemon could choose them: " + noDaemon.getMessage(),
          "runs",
          modules.stream()
              .map(
                  module ->
                      PlainJson.of("folder", module.toString(), "arguments", List.of("./...")))
              .toList());
    }
  }

  /** {@code cores} is empty when no other run wants any. */
  private int run(Path go, Map<String, Object> run, OptionalInt cores)
      throws IOException, InterruptedException {
    List<String> line = new ArrayList<>(List.of(go.toString(), "test"));
    ProcessBuilder builder =
        new ProcessBuilder(line).directory(new File(PlainJson.text(run.get("folder")))).inheritIO();
    cores.ifPresent(
        count -> builder.environment().putIfAbsent("GOMAXPROCS", Integer.toString(count)));
    PlainJson.object(run.get("variables"))
        .forEach((name, value) -> builder.environment().put(name, PlainJson.text(value)));
    PlainJson.list(run.get("arguments")).forEach(word -> line.add(PlainJson.text(word)));
    line.addAll(goFlags);
    Process process = builder.start();
    Thread ender =
        new Thread(
            () ->
                Stream.concat(process.descendants(), Stream.of(process.toHandle()))
                    .toList()
                    .forEach(ProcessHandle::destroy));
    Runtime.getRuntime().addShutdownHook(ender);
    return process.waitFor();
  }
}
