package dev.goplex.bench;

import java.util.List;
import java.util.Map;

/** Many editors open a file, hover and find references. */
final class EditorCrowd implements Scenario {
  static final Figure MEMORY =
      new Figure(
          "editor-memory",
          "memory of all processes, for editors",
          Unit.MEGABYTES,
          new Target.Fraction(4, Contender.GOPLS),
          new Target.Fraction(6, Contender.GOPLS),
          new Target.Fraction(8, Contender.GOPLS),
          new Target.Fraction(2, Contender.GOPLS_REMOTE),
          new Target.Below(Contender.LSPMUX),
          Target.noWorseForEditors());

  @Override
  public List<Figure> figures() {
    return List.of(MEMORY);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX_LSP, Contender.GOPLS, Contender.GOPLS_REMOTE);
  }

  @Override
  public boolean variesWithClients() {
    return true;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    // One goes first, since simultaneous starts of "gopls -remote=auto" each start a daemon.
    trial.editor().work();
    Stopwatch.together(trial.clients() - 1, () -> trial.editor().work());
    return Map.of(MEMORY, trial.meanMemory());
  }
}
