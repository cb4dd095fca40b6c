package dev.goplex.bench;

import java.util.List;

/** Repeated measurements of one thing; at least one. */
record Samples(List<Double> values) {
  Samples {
    values = values.stream().sorted().toList();
  }

  double median() {
    return (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
  }

  /** The median, and the range if there is one. */
  String format(Unit unit) {
    String least = Unit.number(values.get(0));
    String most = Unit.number(values.get(values.size() - 1));
    return unit.format(median()) + (least.equals(most) ? "" : " (" + least + " to " + most + ")");
  }
}
