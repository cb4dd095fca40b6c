package dev.goplex.bench;

import static java.util.stream.Collectors.joining;

import dev.goplex.harness.Project;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One project's measurements as Markdown: a row for each figure, number of clients and rival. */
final class Table {
  private static final String HEAD =
      """
      | figure | goplex | the other | ratio | target | result |
      |---|---|---|---|---|---|
      """;

  private record Key(Figure figure, OptionalInt clients) {}

  private final Map<Key, Map<Contender, List<Double>>> readings = new LinkedHashMap<>();
  private final Project project;
  private final List<Figure> shown;

  Table(Project project, List<Figure> shown) {
    this.project = project;
    this.shown = shown;
  }

  /** Records one run's value. The clients are empty if the figure does not vary with them. */
  void add(Figure figure, OptionalInt clients, Contender contender, double value) {
    readings
        .computeIfAbsent(new Key(figure, clients), unused -> new LinkedHashMap<>())
        .computeIfAbsent(contender, unused -> new ArrayList<>())
        .add(value);
  }

  /** Each contender's medians of a figure, by the number of clients. */
  Map<String, SortedMap<Integer, Double>> series(Figure figure) {
    Map<String, SortedMap<Integer, Double>> series = new LinkedHashMap<>();
    readings.forEach(
        (key, byContender) -> {
          if (key.figure().equals(figure)) {
            for (Contender contender : byContender.keySet()) {
              series
                  .computeIfAbsent(contender.name(), unused -> new TreeMap<>())
                  .put(key.clients().orElseThrow(), samples(key, contender).median());
            }
          }
        });
    return series;
  }

  String markdown() {
    return shown.stream()
        .flatMap(figure -> readings.keySet().stream().filter(key -> key.figure().equals(figure)))
        .flatMap(this::rows)
        .collect(joining("", HEAD, ""));
  }

  private Stream<String> rows(Key key) {
    List<Contender> rivals =
        readings.get(key).keySet().stream().filter(each -> !each.isGoplex()).toList();
    return rivals.isEmpty()
        ? Stream.of(row(key, Optional.empty()))
        : rivals.stream().map(rival -> row(key, Optional.of(rival)));
  }

  private String row(Key key, Optional<Contender> rival) {
    Unit unit = key.figure().unit();
    Contender goplex =
        readings.get(key).keySet().stream().filter(Contender::isGoplex).findFirst().orElseThrow();
    Samples ours = samples(key, goplex);
    double theirs = rival.map(other -> samples(key, other).median()).orElse(0.0);
    List<String> cells = new ArrayList<>();
    cells.add(title(key));
    cells.add(ours.format(unit));
    cells.add(
        rival
            .map(other -> "`" + other.name() + "`: " + samples(key, other).format(unit))
            .orElse(""));
    cells.add(theirs == 0 ? "" : ratio(ours.median() / theirs));
    cells.addAll(judgement(key, rival, ours.median(), theirs));
    return "| " + String.join(" | ", cells) + " |\n";
  }

  private List<String> judgement(Key key, Optional<Contender> rival, double ours, double theirs) {
    StringJoiner targets = new StringJoiner("; ");
    StringJoiner results = new StringJoiner("; ");
    if (key.clients().orElse(Target.CLIENTS) == Target.CLIENTS) {
      for (Target target : key.figure().targets()) {
        OptionalDouble limit = target.limit(rival, theirs);
        if (limit.isPresent() && target.appliesTo(project)) {
          targets.add(target.text(key.figure().unit()));
          results.add(ours <= limit.getAsDouble() ? "met" : "**missed**");
        }
      }
    }
    return List.of(targets.toString(), results.toString());
  }

  private Samples samples(Key key, Contender contender) {
    return new Samples(readings.get(key).get(contender));
  }

  private static String title(Key key) {
    if (key.clients().isEmpty()) {
      return key.figure().title();
    }
    int clients = key.clients().getAsInt();
    return clients + (clients == 1 ? " client: " : " clients: ") + key.figure().title();
  }

  private static String ratio(double ratio) {
    return ratio > 0 && ratio <= 0.5 ? "1/" + Unit.number(1 / ratio) : Unit.number(ratio);
  }
}
