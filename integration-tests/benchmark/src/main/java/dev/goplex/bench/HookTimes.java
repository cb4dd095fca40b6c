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
    Stage stage = trial.stage();
    if (!stage.project().equals(Project.CADDY)) {
      return Map.of();
    }
    String sound = stage.copy().read("caddy.go");
    Supplier<String> body =
        () ->
            sound.replace(
                DECLARED,
                DECLARED + "\n\tif s == \"" + stage.newName() + "\" {\n\t\treturn 0, nil\n\t}");
    // The root package still compiles, and its callers in other packages do not.
    Supplier<String> signature =
        () ->
            sound.replace(
                "func Validate(cfg *Config) error {",
                "func Validate(cfg *Config, " + stage.newName() + " int) error {");
    go(stage, "build");
    go(stage, "vet");
    trial.warmAgent();
    hook(stage, "");
    Map<Figure, Double> figures = new HashMap<>();
    try {
      figures.put(
          IDLE,
          Stopwatch.median(Collections.nCopies(20, ""), expected -> hook(stage, expected))
              / Stopwatch.median(Collections.nCopies(20, trial), Trial::agent));
      figures.put(BODY, afterEdits(trial, body, () -> hook(stage, "")));
      figures.put(
          SIGNATURE, afterEdits(trial, signature, () -> hook(stage, "not enough arguments")));
      // The go command has the machine to itself.
      trial.close();
      figures.put(BODY_VET, figures.get(BODY) / afterEdit(stage, body, () -> go(stage, "vet")));
      figures.put(BODY_BUILD, figures.get(BODY) / afterEdit(stage, body, () -> go(stage, "build")));
      figures.put(
          SIGNATURE_VET,
          figures.get(SIGNATURE) / afterEdit(stage, signature, () -> go(stage, "vet")));
      figures.put(
          SIGNATURE_BUILD,
          figures.get(SIGNATURE) / afterEdit(stage, signature, () -> go(stage, "build")));
    } finally {
      stage.copy().write("caddy.go", sound);
    }
    return figures;
  }

  private static double afterEdits(Trial trial, Supplier<String> text, Runnable check) {
    Stage stage = trial.stage();
    String sound = stage.copy().read("caddy.go");
    List<Double> times = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      times.add(afterEdit(stage, text, check));
      stage.copy().write("caddy.go", sound);
      hook(stage, "");
      trial.awaitQuiet();
    }
    return new Samples(times).median();
  }

  private static double afterEdit(Stage stage, Supplier<String> text, Runnable check) {
    stage.copy().write("caddy.go", text.get());
    return Stopwatch.time(check);
  }

  private static void hook(Stage stage, String expected) {
    JsonNode event =
        Json.object(
            "session_id", "bench", "cwd", stage.copy().root(), "hook_event_name", "PostToolUse");
    Stage.expect(
        stage.sandbox().goplex("hook", "claude").run(event.toString()).orFail().stdout(), expected);
  }

  private static void go(Stage stage, String command) {
    Child child =
        stage.sandbox().command(Toolchain.go(), command, "./...").in(stage.copy()).start();
    // A cold build takes longer than a test's patience.
    child.process().onExit().join();
  }

  private static Figure ratio(String id, String title, double most) {
    return new Figure(id, title, Unit.COUNT, new Target.AtMost(most));
  }
}
