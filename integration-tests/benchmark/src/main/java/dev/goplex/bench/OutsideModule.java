package dev.goplex.bench;

import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.Sandbox;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What a globally configured bridge costs where there is no Go. Plain gopls would not exit. */
final class OutsideModule implements Scenario {
  private static final Figure OUTSIDE =
      new Figure(
          "outside", "launch to exit outside a module", Unit.MILLISECONDS, new Target.AtMost(100));

  @Override
  public List<Figure> figures() {
    return List.of(OUTSIDE);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    Sandbox sandbox = trial.projectCopy().sandbox();
    Command bridge = trial.contender().command().apply(sandbox).in(sandbox.folder("notes"));
    return Map.of(
        OUTSIDE,
        Stopwatch.median(Collections.nCopies(trial.repeats(20), bridge), OutsideModule::runToExit));
  }

  private static void runToExit(Command bridge) {
    Child child = bridge.start();
    if (child.awaitExit() != 0 || child.stderr().lines().count() != 1) {
      throw new AssertionError("expected exit code 0 and one line from " + child);
    }
  }
}
