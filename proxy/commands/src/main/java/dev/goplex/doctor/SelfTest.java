package dev.goplex.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.connect.DaemonConnector;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code goplex doctor --self-test}: tries goplex's promises as its clients would. */
final class SelfTest {
  private static final String REMEDY =
      "run \"goplex doctor\"; if that passes, report a bug with this output";
  private static final Pattern EDIT = Pattern.compile("(?m)^edit: (\\w+)$");
  private static final String CALLER = "package m\n\nvar %s int = %s()\n";

  /** Tries one promise, and says what it saw. */
  private interface Step {
    String run() throws IOException, InterruptedException;
  }

  private final ScratchProject project;
  private final ScratchAgent first;
  private final ScratchAgent second;

  private SelfTest(ScratchProject project) throws IOException {
    this.project = project;
    project.write("go.mod", "module example.test/m\n\ngo 1.21\n");
    project.write("f.go", "package m\n\nfunc Old() int { return 1 }\n");
    project.write("a.go", CALLER.formatted("A", "Old"));
    String module = project.module().toString();
    first = new ScratchAgent(project.start("mcp", "-dir", module));
    second = new ScratchAgent(project.start("mcp", "-dir", module));
  }

  /**
   * Reports each step as it ends, and stops at the first that fails. No report names the user's
   * home.
   */
  static void run(
      Map<String, String> environment, DaemonConnector connector, Consumer<Finding> report)
      throws InterruptedException {
    String home = StateFolder.home(environment).toString();
    String name = "system";
    try (ScratchProject project = new ScratchProject(environment, connector.gopls())) {
      report.accept(Finding.ok(name, system() + ", " + project.versions()));
      SelfTest test = new SelfTest(project);
      for (Map.Entry<String, Step> step : test.steps()) {
        name = step.getKey();
        long begun = System.nanoTime();
        String seen = step.getValue().run();
        report.accept(
            Finding.ok(name, seen + " (" + (System.nanoTime() - begun) / 1_000_000 + " ms)"));
      }
      name = "clean-up";
    } catch (IOException failed) {
      String detail = String.valueOf(failed.getMessage());
      report.accept(
          Finding.fail(name, home.length() > 1 ? detail.replace(home, "~") : detail, REMEDY));
    }
  }

  private static String system() {
    return "goplex %s on %s %s %s, Java %s"
        .formatted(
            Installation.VERSION,
            System.getProperty("os.name"),
            System.getProperty("os.version"),
            System.getProperty("os.arch"),
            System.getProperty("java.version"));
  }

  private List<Map.Entry<String, Step>> steps() {
    return List.of(
        Map.entry("sharing", this::sharing),
        Map.entry("freshness", this::freshness),
        Map.entry("recovery", this::recovery),
        Map.entry("rename", this::rename),
        Map.entry("hook", this::hook));
  }

  private String sharing() throws IOException, InterruptedException {
    expect(references(first), "a.go");
    expect(references(second), "a.go");
    Object daemon = project.daemon();
    int clients = PlainJson.list(PlainJson.at(daemon, "clients")).size();
    int engines = PlainJson.list(PlainJson.at(daemon, "engines")).size();
    if (clients != 2 || engines != 1) {
      throw new IOException(
          "the daemon has " + clients + " clients and " + engines + " gopls, not 2 and 1");
    }
    return "two bridges share one gopls";
  }

  private String freshness() throws IOException {
    project.write("b.go", CALLER.formatted("B", "Old"));
    expect(references(second), "b.go");
    return "the next answer has a new file";
  }

  private String recovery() throws IOException, InterruptedException {
    long killed = project.killDaemon();
    project.write("c.go", CALLER.formatted("C", "Old"));
    expect(references(first), "c.go");
    if (Long.valueOf(killed).equals(PlainJson.at(project.daemon(), "pid"))) {
      throw new IOException("the daemon outlived its kill");
    }
    return "a new daemon took over from a killed one";
  }

  private String rename() throws IOException {
    String offer = second.call("go_rename", PlainJson.of("symbol", "Old", "new_name", "New"));
    Matcher edit = EDIT.matcher(offer);
    if (!edit.find()) {
      throw new IOException("go_rename offered no edit: " + offer);
    }
    second.call("go_apply", PlainJson.of("edit", edit.group(1)));
    for (String file : List.of("a.go", "b.go", "c.go", "f.go")) {
      expect(project.read(file), "New()");
    }
    return "it was written to four files";
  }

  private String hook() throws IOException, InterruptedException {
    hook("SessionStart");
    project.write("f.go", "package m\n\nfunc New() string { return \"\" }\n");
    expect(hook("PostToolUse"), "a.go:3:");
    return "it told of the callers that an edit broke";
  }

  private String hook(String event) throws IOException, InterruptedException {
    Path module = project.module();
    Object input =
        PlainJson.of(
            "hook_event_name",
            event,
            "session_id",
            "self-test",
            "cwd",
            module.toString(),
            "tool_input",
            PlainJson.of("file_path", module.resolve("f.go").toString()));
    return project.output(new String(PlainJson.bytes(input), UTF_8), "hook", "claude");
  }

  private static String references(ScratchAgent agent) throws IOException {
    return agent.call("go_references", PlainJson.of("symbol", "Old"));
  }

  private static void expect(String answer, String part) throws IOException {
    if (!answer.contains(part)) {
      throw new IOException("expected " + part + " in: " + answer);
    }
  }
}
