package dev.goplex.cli;

import static java.util.stream.Collectors.toSet;

import dev.goplex.wire.PlainJson;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** One daemon's report, as lines for a terminal. All text from the report is made safe here. */
record ProjectStatus(Object report, Colours colours) {
  private static final List<String> BY_URGENCY =
      List.of("crashing", "failed", "loading", "ready", "asleep");
  private static final int NAME_COLUMNS = 32;
  private static final int PATH_COLUMNS = 40;
  private static final int REASON_COLUMNS = 140;
  private static final int SUMMARY_COLUMNS = 66;

  int urgency() {
    return BY_URGENCY.indexOf(state());
  }

  String state() {
    return text(report, "state");
  }

  /**
   * The whole project, with at most {@code most} lines each of gopls, workspaces, problems and
   * clients.
   */
  List<String> details(int most) {
    List<String> lines = new ArrayList<>();
    lines.add(
        colours.bold(Terminal.line(text(report, "root"))) + "  " + paint(state()) + superseded());
    lines.addAll(reason(REASON_COLUMNS));
    lines.add(
        row(
            "daemon",
            process("goplex " + text(report, "version"), report)
                + ", port "
                + number(report, "port")
                + ", up "
                + time(number(report, "uptimeSeconds"))));
    List<String> engines =
        list("engines").stream().map(engine -> process(text(engine, "version"), engine)).toList();
    lines.addAll(
        rows("gopls", engines, most, "not running", shown -> (engines.size() - shown) + " more"));
    List<String> workspaces =
        groups("sessions", "workspace", "watcher").stream().map(this::workspace).toList();
    lines.addAll(
        rows(
            "workspace",
            workspaces,
            most,
            "none loaded",
            shown -> (workspaces.size() - shown) + " more"));
    lines.addAll(loads(most));
    List<String> problems = problems().stream().map(colours::red).toList();
    if (!problems.isEmpty()) {
      lines.addAll(
          rows("problem", problems, most, "", shown -> (problems.size() - shown) + " more lines"));
    }
    List<List<Object>> clients = groups("clients", "name", "protocol");
    clients.sort(Comparator.comparingLong(group -> idle(group).getMin()));
    lines.addAll(
        rows(
            "clients",
            clients.stream().map(ProjectStatus::clients).toList(),
            most,
            "none",
            shown -> clients.stream().skip(shown).mapToInt(List::size).sum() + " more"));
    return lines;
  }

  /** The project on one line, and on a second why it crashes or does not load. */
  List<String> summary() {
    long memory =
        number(report, "memory")
            + list("engines").stream().mapToLong(engine -> number(engine, "memory")).sum();
    List<String> lines = new ArrayList<>();
    lines.add(
        colours.bold("%-46s".formatted(Terminal.cut(text(report, "root"), 46)))
            + "  "
            + paint("%-8s".formatted(state()))
            + "%9s  %s"
                .formatted(
                    memory == 0 ? "" : megabytes(memory), count(list("clients").size(), "client")));
    lines.addAll(reason(SUMMARY_COLUMNS));
    if (lines.size() == 1 && !problems().isEmpty()) {
      String problem = Terminal.cut(String.join(" ", problems()), SUMMARY_COLUMNS);
      lines.add(row("problem", colours.red(problem)));
    }
    return lines;
  }

  /**
   * The loads that are not a workspace's main one, each with its reason, and a budget that is
   * passed.
   */
  private List<String> loads(int most) {
    List<String> loads =
        list("loads").stream()
            .filter(load -> !text(load, "purpose").equals("main"))
            .map(
                load ->
                    Terminal.cut(folderOf(load), PATH_COLUMNS)
                        + " "
                        + Terminal.cut(
                            text(load, "purpose") + ": " + text(load, "reason"), REASON_COLUMNS))
            .toList();
    List<String> lines = new ArrayList<>();
    if (!loads.isEmpty()) {
      lines.addAll(rows("loads", loads, most, "", shown -> (loads.size() - shown) + " more"));
    }
    if (Objects.equals(PlainJson.at(report, "overBudget"), true)) {
      lines.add(
          row(
              "memory",
              colours.yellow(
                  "the work needs more than the memory-budget of "
                      + megabytes(number(report, "budget")))));
    }
    return lines;
  }

  private String superseded() {
    return Objects.equals(PlainJson.at(report, "superseded"), true) ? " (superseded)" : "";
  }

  private List<String> reason(int columns) {
    String reason = text(report, "reason");
    return reason.isEmpty()
        ? List.of()
        : List.of(row("why", colours.red(Terminal.cut(reason, columns))));
  }

  /** The lines of what the go command says of each workspace that does not load. */
  private List<String> problems() {
    return list("sessions").stream()
        .filter(session -> !text(session, "problem").isBlank())
        .map(session -> folderOf(session) + " does not load:\n" + text(session, "problem"))
        .distinct()
        .flatMap(String::lines)
        .filter(line -> !line.isBlank())
        .map(line -> Terminal.line(line.replace("\t", "  ")))
        .toList();
  }

  private String paint(String label) {
    String safe = Terminal.line(label);
    return switch (state()) {
      case "crashing", "failed" -> colours.red(safe);
      case "loading" -> colours.yellow(safe);
      case "ready" -> colours.green(safe);
      default -> colours.faint(safe);
    };
  }

  /**
   * The rows of a labelled list, cut to {@code most} items. Given the number of items shown, {@code
   * rest} describes those left out; its text ends the last row.
   */
  private List<String> rows(
      String label, List<String> items, int most, String none, IntFunction<String> rest) {
    List<String> lines = new ArrayList<>();
    int shown = Math.min(most, items.size());
    for (int i = 0; i < shown; i++) {
      String more =
          i == shown - 1 && shown < items.size() ? colours.yellow(" and " + rest.apply(shown)) : "";
      lines.add(row(i == 0 ? label : "", items.get(i) + more));
    }
    return lines.isEmpty() ? List.of(row(label, none)) : lines;
  }

  private String row(String label, String value) {
    return "  " + colours.faint("%-9s".formatted(label)) + "  " + value;
  }

  private String workspace(List<Object> sessions) {
    Set<String> states = sessions.stream().map(session -> text(session, "state")).collect(toSet());
    String state =
        Stream.of("failed", "loading", "ready")
            .filter(states::contains)
            .findFirst()
            .orElse("unloaded");
    return Terminal.cut(folderOf(sessions.get(0)), PATH_COLUMNS)
        + " (watcher: "
        + Terminal.line(text(sessions.get(0), "watcher"))
        + (state.equals("ready") ? "" : ", " + state)
        + ")";
  }

  /** A session's workspace, named from the project's root if it lies inside that. */
  private String folderOf(Object session) {
    String path = text(session, "workspace");
    String root = text(report, "root");
    return path.equals(root) || path.startsWith(root + "/")
        ? "." + path.substring(root.length())
        : path;
  }

  private static String clients(List<Object> group) {
    String name = text(group.get(0), "name");
    String least = time(idle(group).getMin());
    String longest = time(idle(group).getMax());
    return (group.size() > 1 ? group.size() + " x " : "")
        + (name.isEmpty() ? "unnamed" : Terminal.cut(name, NAME_COLUMNS))
        + " ("
        + Terminal.line(text(group.get(0), "protocol"))
        + ", idle "
        + (least.equals(longest) ? least : least + " to " + longest)
        + ")";
  }

  private static LongSummaryStatistics idle(List<Object> clients) {
    return clients.stream().mapToLong(client -> number(client, "idleSeconds")).summaryStatistics();
  }

  private static String process(String version, Object process) {
    long memory = number(process, "memory");
    return (version.isEmpty() ? "starting" : Terminal.cut(version, NAME_COLUMNS))
        + (memory == 0 ? "" : ", " + megabytes(memory))
        + ", pid "
        + number(process, "pid");
  }

  /** The members of a list, grouped by two of their fields, in order of first appearance. */
  private List<List<Object>> groups(String name, String first, String second) {
    Map<List<String>, List<Object>> groups = new LinkedHashMap<>();
    for (Object member : list(name)) {
      groups
          .computeIfAbsent(
              List.of(text(member, first), text(member, second)), key -> new ArrayList<>())
          .add(member);
    }
    return new ArrayList<>(groups.values());
  }

  private List<?> list(String name) {
    return PlainJson.list(PlainJson.at(report, name));
  }

  private static String text(Object object, String name) {
    return PlainJson.text(PlainJson.at(object, name));
  }

  private static long number(Object object, String name) {
    return PlainJson.at(object, name) instanceof Number number ? number.longValue() : 0;
  }

  private static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String megabytes(long bytes) {
    return (bytes >> 20) + " MB";
  }

  private static String time(long seconds) {
    Duration time = Duration.ofSeconds(seconds);
    if (time.toHours() > 0) {
      return time.toDays() > 1 ? time.toDays() + "d" : time.toHours() + "h";
    }
    return time.toMinutes() > 0 ? time.toMinutes() + "m" : seconds + "s";
  }
}
