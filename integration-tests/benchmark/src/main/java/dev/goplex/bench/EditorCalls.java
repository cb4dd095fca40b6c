package dev.goplex.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How long an editor waits: when it joins one that is at work already, and once it is warm. */
final class EditorCalls implements Scenario {
  private static final Target AS_FAST = new Target.Within(0, 1, Contender.GOPLS);
  private static final Figure JOIN =
      new Figure(
          "editor-join",
          "new editor on a warm daemon, launch to first hover",
          Unit.MILLISECONDS,
          new Target.Fraction(5, Contender.GOPLS));
  private static final Figure HOVER =
      new Figure(
          "hover",
          "a warm hover, beside 7 idle editors",
          Unit.MILLISECONDS,
          AS_FAST,
          Target.noWorseForEditors());
  private static final Figure COMPLETION =
      new Figure(
          "completion",
          "a key and its completions, beside 7 idle editors",
          Unit.MILLISECONDS,
          AS_FAST);

  @Override
  public List<Figure> figures() {
    return List.of(JOIN, HOVER, COMPLETION);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX_LSP, Contender.GOPLS);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    BenchEditor desk = trial.warmEditor();
    double join = join(trial);
    // Idle editors cost a private gopls nothing, so it is measured without them.
    for (int i = 1;
        (trial.contender().isGoplex() || trial.contender().equals(Contender.OTHER_BUILD_LSP))
            && i < Target.CLIENTS;
        i++) {
      trial.editor().work();
    }
    trial.awaitQuiet();
    double hover =
        Stopwatch.median(Collections.nCopies(trial.repeats(1000), desk), BenchEditor::hover);
    List<Double> keys =
        Stream.generate(desk::type).limit(trial.repeats(30)).flatMap(List::stream).toList();
    return Map.of(JOIN, join, HOVER, hover, COMPLETION, new Samples(keys).median());
  }

  private static double join(Trial trial) {
    List<Double> times = new ArrayList<>();
    for (int i = 0; i < trial.repeats(5); i++) {
      List<BenchEditor> joined = new ArrayList<>();
      times.add(
          Stopwatch.time(
              () -> {
                joined.add(trial.editor());
                joined.get(0).hover();
              }));
      joined.forEach(BenchEditor::close);
    }
    return new Samples(times).median();
  }
}
