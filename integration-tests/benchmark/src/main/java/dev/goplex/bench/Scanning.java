package dev.goplex.bench;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What {@code watcher = scan} costs on a tree of 20,000 files. It runs only when named. */
final class Scanning {
  static final Figure GROUP = new Figure("scan", "scanning a large tree", Unit.COUNT);

  private static final int FILES = 20_000;
  private static final int FILES_PER_PACKAGE = 20;
  private static final int ROUNDS = 100;

  /** A scan reads the content of files that are younger than this. */
  private static final int AGEING_MILLIS = 3000;

  private final Sandbox sandbox;
  private final GoModule go;

  private Scanning(Sandbox sandbox) {
    this.sandbox = sandbox;
    go = sandbox.module("m");
    for (int file = 0; file < FILES; file++) {
      go.write(
          "p%d/f%d.go".formatted(file / FILES_PER_PACKAGE, file),
          "package p\n\nfunc F" + file + "() {}\n");
    }
    go.commit();
    Stopwatch.pause(AGEING_MILLIS);
  }

  static void report() {
    Launcher.inSandbox(sandbox -> new Scanning(sandbox).measure());
  }

  private void measure() {
    double git = median(() -> go.git("status", "--porcelain"));
    Map<String, Double> calls = new HashMap<>();
    Map<String, List<Double>> keys = new HashMap<>();
    for (String watcher : List.of("events", "scan")) {
      sandbox.set("GOPLEX_WATCHER", watcher);
      try (Agent agent = sandbox.agent(go)) {
        agent.diagnostics();
        Footprint.onceQuiet(sandbox);
        calls.put(watcher, median(() -> ProjectCopy.expect(agent.workspace(), "ex.test/m")));
      }
      sandbox.goplex("stop", "--all").run().orFail();
      try (Editor editor = sandbox.editor(go, EditorKind.full())) {
        editor.open("a/a.go");
        editor.awaitDiagnostics("a/a.go", found -> true);
        Stopwatch.pause(AGEING_MILLIS);
        keys.put(
            watcher,
            List.of(
                median(() -> ProjectCopy.expect(editor.hover("a/a.go", "F()"), "func F")),
                median(() -> editor.completion("a/a.go", "return "))));
      }
      sandbox.goplex("stop", "--all").run().orFail();
    }
    System.out.println(
        "| on 20,000 files | with `scan` | beside | target | result |\n|---|---|---|---|---|");
    row(
        "a scan: a cached call, less one with `events`",
        calls.get("scan") - calls.get("events"),
        "`git status`",
        git,
        "at most 1.5 x",
        1.5 * git);
    for (int i = 0; i < 2; i++) {
      double events = keys.get("events").get(i);
      row(
          List.of("a hover", "a completion").get(i),
          keys.get("scan").get(i),
          "`events`",
          events,
          "within 2 ms",
          events + 2);
    }
  }

  private static double median(Runnable step) {
    return Stopwatch.median(Collections.nCopies(ROUNDS, step), Runnable::run);
  }

  private static void row(
      String title, double ours, String rival, double theirs, String target, double limit) {
    System.out.printf(
        "| %s | %s | %s: %s | %s | %s |%n",
        title,
        Unit.MILLISECONDS.format(ours),
        rival,
        Unit.MILLISECONDS.format(theirs),
        target,
        ours <= limit ? "met" : "**missed**");
  }
}
