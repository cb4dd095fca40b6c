package dev.goplex.bench;

import static java.util.stream.Collectors.joining;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Large jobs on generated modules, and what each costs the daemon itself. Each gets a new daemon.
 */
final class ScaleJobs {
  /** {@code growth} is how many times more ten times the job may cost. */
  record Cost(String title, Unit unit, double growth, double value) {}

  private static final int FILES_PER_PACKAGE = 100;
  private static final int CALLS = 1000;
  private static final double LINEAR = 10;

  /** No growth, with room for noise. */
  private static final double CONSTANT = 1.5;

  private static final Pattern HEAP = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s+(\\d+)");

  private final Sandbox sandbox;
  private final GoModule go;
  private final Agent agent;
  private final ProcessHandle daemon;

  /** The daemon serves the module while it is still tiny, so that its start is not counted. */
  ScaleJobs(Sandbox sandbox) {
    this.sandbox = sandbox;
    sandbox.set("GOPLEX_WATCHER", "events");
    go = sandbox.module("m");
    agent = sandbox.agent(go);
    ProjectCopy.expect(agent.workspace(), "ex.test/m");
    daemon = ProcessHandle.of(sandbox.status().daemon().pid()).orElseThrow();
  }

  List<Cost> bridges(int count) {
    double heap = liveHeap();
    double cpu =
        cpu(
            () -> {
              for (int i = 0; i < count; i++) {
                Agent another = sandbox.agent(go);
                for (int call = 0; call < 10; call++) {
                  ProjectCopy.expect(another.references("a/a.go", "F"), "a/a.go");
                }
              }
            });
    return List.of(time(cpu), memory("live heap gained", liveHeap() - heap));
  }

  List<Cost> module(int files) {
    double heap = liveHeap();
    Folder generated = sandbox.folder("generated");
    IntStream.range(0, files).forEach(file -> write(generated, file, "Main"));
    double cpu =
        cpu(
            () -> {
              sandbox.move("generated", "m/generated");
              expectFunction("generated/", files - 1, "Main");
            });
    double gained = liveHeap() - heap;
    ProjectCopy.expect(sandbox.goplex("status", "--json").run().orFail().stdout(), "\"events\"");
    Runnable calls =
        () -> IntStream.range(0, CALLS).forEach(call -> expectFunction("generated/", 0, "Main"));
    calls.run();
    return List.of(
        time(cpu),
        memory("live heap gained", gained),
        new Cost(
            "CPU of a cached call in `events` mode",
            Unit.MILLISECONDS,
            CONSTANT,
            cpu(calls) / CALLS));
  }

  /** Each tool is asked ten times, since one call on the smaller file is too brief to measure. */
  List<Cost> references(int count) {
    String uses =
        IntStream.range(0, count)
            .mapToObj(i -> "func Use%05d() int { return F() }\n".formatted(i))
            .collect(joining("", "package a\n\n", ""));
    Map<String, List<Object>> calls = new LinkedHashMap<>();
    calls.put("go_references", List.of("symbol", "F"));
    calls.put("go_call_tree", List.of("symbol", "F", "depth", 1));
    calls.put("go_rename", List.of("symbol", "F", "new_name", "G"));
    calls.put("go_outline", List.of("path", "a/uses.go"));
    List<Cost> costs = new ArrayList<>();
    calls.forEach(
        (tool, arguments) -> {
          Object[] all = Stream.concat(arguments.stream(), Stream.of("limit", 1_000_000)).toArray();
          Runnable tenCalls =
              () -> {
                for (int call = 0; call < 10; call++) {
                  go.write("a/uses.go", uses + "// " + System.nanoTime() + "\n");
                  ProjectCopy.expect(
                      agent.call(tool, all).answer(), "Use%05d".formatted(count - 1));
                }
              };
          tenCalls.run();
          costs.add(new Cost("CPU of `" + tool + "`", Unit.MILLISECONDS, 12, cpu(tenCalls) / 10));
        });
    return costs;
  }

  List<Cost> answer(int megabytes) {
    String comment = "x".repeat(megabytes << 20);
    go.write("a/big.go", "package a\n\n// " + comment + "\nfunc Big() {}\n");
    ProjectCopy.expect(agent.workspace(), "ex.test/m");
    double cpu =
        cpu(
            () -> {
              String answer =
                  agent.call("go_package_api", "packagePaths", List.of("ex.test/m/a")).answer();
              if (!answer.contains(comment)) {
                throw new AssertionError(
                    "wrong answer: its " + answer.length() + " characters lack the comment");
              }
            });
    String status = new Folder(Path.of("/proc/" + daemon.pid())).read("status");
    return List.of(time(cpu), memory("peak resident memory", number(PEAK, status) / 1024));
  }

  /** Half of the files are changed, a quarter deleted and a quarter added. */
  List<Cost> branchSwitch(int files) {
    int quarter = files / 4;
    IntStream.range(quarter, files).forEach(file -> write(go, file, "Other"));
    go.commit();
    go.git("branch", "other");
    IntStream.range(3 * quarter, files).forEach(file -> go.delete(name(file)));
    IntStream.range(0, 3 * quarter).forEach(file -> write(go, file, "Main"));
    go.commit();
    expectFunction("", 2 * quarter, "Main");
    double cpu =
        cpu(
            () -> {
              go.git("checkout", "-q", "other");
              expectFunction("", 2 * quarter, "Other");
            });
    expectFunction("", files - 1, "Other");
    return List.of(time(cpu), memory("live heap", liveHeap()));
  }

  private static void write(Folder folder, int file, String prefix) {
    folder.write(name(file), "package p\n\nfunc " + prefix + file + "() {}\n");
  }

  /** Names have one length, or ten times the files would be more than ten times the job. */
  private static String name(int file) {
    return "p%03d/f%05d.go".formatted(file / FILES_PER_PACKAGE, file);
  }

  private void expectFunction(String folder, int file, String prefix) {
    ProjectCopy.expect(
        agent.references(folder + name(file), prefix + file), "func " + prefix + file + "()");
  }

  private double cpu(Runnable job) {
    Duration before = daemon.info().totalCpuDuration().orElseThrow();
    job.run();
    return (double) daemon.info().totalCpuDuration().orElseThrow().minus(before).toMillis();
  }

  /**
   * The histogram follows a second full collection, which frees what the first gave to cleaners.
   */
  private double liveHeap() {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin/jcmd");
    sandbox.command(jcmd, daemon.pid(), "GC.run").run().orFail();
    return number(
            HEAP, sandbox.command(jcmd, daemon.pid(), "GC.class_histogram").run().orFail().stdout())
        / (1 << 20);
  }

  private static double number(Pattern pattern, String text) {
    return Double.parseDouble(pattern.matcher(text).results().findFirst().orElseThrow().group(1));
  }

  private static Cost time(double milliseconds) {
    return new Cost("CPU", Unit.MILLISECONDS, LINEAR, milliseconds);
  }

  private static Cost memory(String title, double megabytes) {
    return new Cost(title, Unit.MEGABYTES, LINEAR, megabytes);
  }
}
