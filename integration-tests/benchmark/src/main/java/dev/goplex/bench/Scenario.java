package dev.goplex.bench;

import java.util.List;
import java.util.Map;

/** A group of figures that one experiment gives. {@link Bench} lists them all. */
interface Scenario {
  List<Figure> figures();

  /** One run for one contender. Nothing is running before it; the trial stops all after it. */
  Map<Figure, Double> measure(Trial trial);

  default List<Contender> contenders() {
    return List.of(Contender.GOPLEX, Contender.GOPLS_MCP);
  }

  /** Whether it is run for each number of {@code --clients}. */
  default boolean variesWithClients() {
    return false;
  }

  default int runs(int asked) {
    return asked;
  }
}
