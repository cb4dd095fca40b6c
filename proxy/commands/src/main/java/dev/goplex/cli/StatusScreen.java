package dev.goplex.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Lays out the daemons' reports, with as much detail as fits 24 rows of 80 columns. */
final class StatusScreen {
  /** One row is left for the shell's prompt. */
  private static final int ROWS = 23;

  private static final int COLUMNS = 80;
  private static final String HINT = "\"goplex status --all\" shows everything.";
  private static final Pattern COLOUR = Pattern.compile("\033\\[\\d+m");

  private final List<ProjectStatus> projects;

  StatusScreen(List<Object> reports, Colours colours) {
    projects =
        reports.stream()
            .map(report -> new ProjectStatus(report, colours))
            .sorted(Comparator.comparingInt(ProjectStatus::urgency))
            .toList();
  }

  List<String> whole() {
    return details(Integer.MAX_VALUE);
  }

  List<String> fitted() {
    if (height(whole()) <= ROWS) {
      return whole();
    }
    for (int most = ROWS; most > 0; most--) {
      List<String> lines = details(most);
      lines.add("Lists are cut; " + HINT);
      if (height(lines) <= ROWS) {
        return lines;
      }
    }
    return summaries();
  }

  private List<String> details(int most) {
    List<String> lines = new ArrayList<>();
    for (ProjectStatus project : projects) {
      if (!lines.isEmpty()) {
        lines.add("");
      }
      lines.addAll(project.details(most));
    }
    return lines;
  }

  private List<String> summaries() {
    List<String> lines = new ArrayList<>();
    int shown = 0;
    while (shown < projects.size()
        && height(lines) + height(projects.get(shown).summary()) <= ROWS - 2) {
      lines.addAll(projects.get(shown++).summary());
    }
    Map<String, Integer> left = new LinkedHashMap<>();
    projects.stream().skip(shown).forEach(project -> left.merge(project.state(), 1, Integer::sum));
    if (!left.isEmpty()) {
      lines.add(
          left.entrySet().stream()
              .map(state -> state.getValue() + " " + Terminal.line(state.getKey()))
              .collect(joining(", ", "and " + (projects.size() - shown) + " more: ", "")));
    }
    lines.add("Details are left out; " + HINT);
    return lines;
  }

  /** The rows that lines take, since a long one wraps. */
  private static int height(List<String> lines) {
    return lines.stream()
        .mapToInt(line -> 1 + (COLOUR.matcher(line).replaceAll("").length() - 1) / COLUMNS)
        .sum();
  }
}
