package dev.goplex.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Child;
import dev.goplex.harness.Json;
import dev.goplex.harness.Project;
import dev.goplex.harness.Toolchain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** How soon the hook reports an edit of Caddy's root package, over the time of the go command. */
final class HookTimes implements Scenario {
  private static final String DECLARED = "func ParseDuration(s string) (time.Duration, error) {";
  private static final Figure BODY =
      new Figure("hook-body", "the hook after a changed body", Unit.MILLISECONDS);
  private static final Figure BODY_VET = ratio("hook-body-vet", "that, over `go vet ./...`", 0.2);
  private static final Figure BODY_BUILD =
      ratio("hook-body-build", "that, over `go build ./...`", 1);
  private static final Figure SIGNATURE =
      new Figure("hook-signature", "the hook after a changed signature", Unit.MILLISECONDS);
  private static final Figure SIGNATURE_VET =
      ratio("hook-signature-vet", "that, over `go vet ./...`", 0.2);
  private static final Figure SIGNATURE_BUILD =
      ratio("hook-signature-build", "that, over `go build ./...`", 1);
  private static final Figure IDLE =
      ratio("hook-idle", "the hook with no change, over a bridge's start", 2);

  @Override
  public List<Figure> figures() {
    return List.of(BODY, BODY_VET, BODY_BUILD, SIGNATURE, SIGNATURE_VET, SIGNATURE_BUILD, IDLE);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy projectCopy = trial.projectCopy();
    if (!projectCopy.project().equals(Project.CADDY)) {
      return Map.of();
    }
    String sound = projectCopy.copy().read("caddy.go");
    Supplier<String> body =
        () ->
            sound.replace(
                DECLARED,
                DECLARED
                    + "\n\tif s == \""
                    + projectCopy.newName()
                    + "\" {\n\t\treturn 0, nil\n\t}");
    // The root package still compiles, and its callers in other packages do not.
    Supplier<String> signature =
        () ->
            sound.replace(
                "func Validate(cfg *Config) error {",
                "func Validate(cfg *Config, " + projectCopy.newName() + " int) error {");
    go(projectCopy, "build");
    go(projectCopy, "vet");
    trial.warmAgent();
    hook(projectCopy, "");
    Map<Figure, Double> figures = new HashMap<>();
    try {
      figures.put(
          IDLE,
          Stopwatch.median(Collections.nCopies(20, ""), expected -> hook(projectCopy, expected))
              / Stopwatch.median(Collections.nCopies(20, trial), Trial::agent));
      figures.put(BODY, afterEdits(trial, body, () -> hook(projectCopy, "")));
      figures.put(
          SIGNATURE, afterEdits(trial, signature, () -> hook(projectCopy, "not enough arguments")));
      // The go command has the machine to itself.
      trial.close();
      figures.put(
          BODY_VET, figures.get(BODY) / afterEdit(projectCopy, body, () -> go(projectCopy, "vet")));
      figures.put(
          BODY_BUILD,
          figures.get(BODY) / afterEdit(projectCopy, body, () -> go(projectCopy, "build")));
      figures.put(
          SIGNATURE_VET,
          figures.get(SIGNATURE) / afterEdit(projectCopy, signature, () -> go(projectCopy, "vet")));
      figures.put(
          SIGNATURE_BUILD,
          figures.get(SIGNATURE)
              / afterEdit(projectCopy, signature, () -> go(projectCopy, "build")));
    } finally {
      projectCopy.copy().write("caddy.go", sound);
    }
    return figures;
  }

  private static double afterEdits(Trial trial, Supplier<String> text, Runnable check) {
    ProjectCopy projectCopy = trial.projectCopy();
    String sound = projectCopy.copy().read("caddy.go");
    List<Double> times = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      times.add(afterEdit(projectCopy, text, check));
      projectCopy.copy().write("caddy.go", sound);
      hook(projectCopy, "");
      trial.awaitQuiet();
    }
    return new Samples(times).median();
  }

  private static double afterEdit(ProjectCopy projectCopy, Supplier<String> text, Runnable check) {
    projectCopy.copy().write("caddy.go", text.get());
    return Stopwatch.time(check);
  }

  private static void hook(ProjectCopy projectCopy, String expected) {
    JsonNode event =
        Json.object(
            "session_id",
            "bench",
            "cwd",
            projectCopy.copy().root(),
            "hook_event_name",
            "PostToolUse");
    ProjectCopy.expect(
        projectCopy.sandbox().goplex("hook", "claude").run(event.toString()).orFail().stdout(),
        expected);
  }

  private static void go(ProjectCopy projectCopy, String command) {
    Child child =
        projectCopy
            .sandbox()
            .command(Toolchain.go(), command, "./...")
            .in(projectCopy.copy())
            .start();
    // A cold build takes longer than a test's patience.
    child.process().onExit().join();
  }

  private static Figure ratio(String id, String title, double most) {
    return new Figure(id, title, Unit.COUNT, new Target.AtMost(most));
  }
}
