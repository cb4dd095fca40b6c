package dev.goplex.bench;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Memory against the number of clients, as SVG. It has no background, and its colours stand out
 * from both white and black, since a page's theme need not be the system's.
 */
final class Plot {
  /** {@code series} holds each contender's megabytes by clients, with goplex first. */
  record Panel(String title, Map<String, SortedMap<Integer, Double>> series) {}

  private static final String INK = "#767e88";
  private static final List<String> COLOURS =
      List.of("#2f81f7", "#d1620f", "#a05fd8", "#1f9455", "#d6457e", "#9a7d0a");
  private static final int WIDTH = 480;
  private static final int HEIGHT = 310;
  private static final int LEFT = 60;
  private static final int RIGHT = 310;
  private static final int TOP = 50;
  private static final int BOTTOM = 255;
  private static final int LINE_HEIGHT = 15;

  private final StringBuilder svg = new StringBuilder();

  private Plot() {}

  static String svg(List<List<Panel>> rows) {
    Plot plot = new Plot();
    int width = WIDTH * rows.stream().mapToInt(List::size).max().orElse(1);
    int height = HEIGHT * rows.size();
    plot.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' role='img' font-family='sans-serif' font-size='12' fill='%s'>",
        width, height, width, height, INK);
    plot.add("<title>Memory of all processes against the number of clients</title>");
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).size(); column++) {
        plot.add("<g transform='translate(%d %d)'>", column * WIDTH, row * HEIGHT);
        plot.draw(rows.get(row).get(column));
        plot.add("</g>");
      }
    }
    plot.add("</svg>");
    return plot.svg.toString();
  }

  private record Axes(int clients, double megabytes) {
    double x(int count) {
      return LEFT + (double) (RIGHT - LEFT) * count / clients;
    }

    double y(double memory) {
      return BOTTOM - (BOTTOM - TOP) * memory / megabytes;
    }
  }

  private void draw(Panel panel) {
    add(
        "<text x='%d' y='22' font-size='14' font-weight='bold'>%s</text>",
        LEFT, escape(panel.title));
    Axes axes = drawAxes(panel.series.values());
    List<String> names = List.copyOf(panel.series.keySet());
    ToDoubleFunction<String> last =
        name -> panel.series.get(name).get(panel.series.get(name).lastKey());
    // Labels go from the bottom up, each at its line's end or just above the one before.
    double label = BOTTOM + LINE_HEIGHT;
    for (String name : names.stream().sorted(Comparator.comparingDouble(last)).toList()) {
      label = Math.min(label - LINE_HEIGHT, axes.y(last.applyAsDouble(name)));
      String colour = COLOURS.get(names.indexOf(name) % COLOURS.size());
      drawLine(axes, panel.series.get(name), colour);
      add(
          "<text x='%d' y='%.1f' fill='%s' font-weight='bold'>%s %s</text>",
          RIGHT + 10, label + 4, colour, escape(name), Unit.number(last.applyAsDouble(name)));
    }
  }

  private Axes drawAxes(Collection<SortedMap<Integer, Double>> series) {
    SortedSet<Integer> counts = new TreeSet<>();
    series.forEach(points -> counts.addAll(points.keySet()));
    double most =
        series.stream().flatMap(points -> points.values().stream()).reduce(5.0, Math::max);
    double power = Math.pow(10, Math.floor(Math.log10(most / 5)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(each -> each * power)
            .filter(each -> 5 * each >= most)
            .findFirst()
            .orElseThrow();
    int steps = (int) Math.ceil(most / step);
    Axes axes = new Axes(counts.last(), steps * step);
    for (int i = 0; i <= steps; i++) {
      double y = axes.y(i * step);
      add(
          "<path d='M%d %.1fH%d' stroke='%s' opacity='%s'/>",
          LEFT, y, RIGHT, INK, i == 0 ? "1" : "0.25");
      text(LEFT - 8, y + 4, "end", Unit.number(i * step));
    }
    counts.forEach(count -> text(axes.x(count), BOTTOM + 17, "middle", count.toString()));
    text(LEFT - 8, TOP - 14, "end", "MB");
    text((LEFT + RIGHT) / 2.0, BOTTOM + 36, "middle", "clients");
    return axes;
  }

  private void drawLine(Axes axes, SortedMap<Integer, Double> points, String colour) {
    StringJoiner corners = new StringJoiner(" ");
    points.forEach(
        (count, memory) -> {
          add(
              "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>",
              axes.x(count), axes.y(memory), colour);
          corners.add(String.format(Locale.ROOT, "%.1f,%.1f", axes.x(count), axes.y(memory)));
        });
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", corners, colour);
  }

  private void text(double x, double y, String anchor, String text) {
    add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, text);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
