package dev.goplex.checks;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.goplex.symbols.Sources;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;

/** Writes findings, one a line, with many of one kind folded into a count. */
public final class FindingList {
  private FindingList() {}

  /** Every finding. */
  public static List<String> whole(List<Finding> findings, Sources sources) {
    return findings.stream().map(finding -> finding.describe(sources)).toList();
  }

  /**
   * Lists findings, and replaces repetitive ones with a count. For each kind of error it shows the
   * first {@code alike} distinct messages, and for each message the first {@code equal} findings.
   */
  public static List<String> folded(List<Finding> findings, Sources sources, int equal, int alike) {
    List<String> lines = new ArrayList<>();
    for (List<Finding> kind : group(findings, Finding::kind)) {
      List<List<Finding>> messages = group(kind, Finding::message);
      int shown = shown(messages.size(), alike);
      for (List<Finding> same : messages.subList(0, shown)) {
        int places = shown(same.size(), equal);
        lines.addAll(whole(same.subList(0, places), sources));
        addCount(same.subList(places, same.size()), "with this message", lines);
      }
      addCount(messages.stream().skip(shown).flatMap(List::stream).toList(), "of this kind", lines);
    }
    return lines.size() == findings.size() ? whole(findings, sources) : lines;
  }

  /** As in {@code 3 errors in 1 file}. */
  public static String count(List<Finding> findings, String noun) {
    return plural(findings.size(), noun)
        + " in "
        + plural(findings.stream().map(Finding::file).distinct().count(), "file");
  }

  public static String plural(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /**
   * How many of {@code all} items to show. One or two over the limit are shown too, since a line
   * with their count would save nothing.
   */
  private static int shown(int all, int most) {
    return all <= most + 2 ? all : most;
  }

  private static void addCount(List<Finding> hidden, String likeness, List<String> lines) {
    if (!hidden.isEmpty()) {
      lines.add(
          "  and "
              + hidden.size()
              + " more "
              + likeness
              + ", in "
              + plural(hidden.stream().map(Finding::file).distinct().count(), "file"));
    }
  }

  private static List<List<Finding>> group(List<Finding> findings, Function<Finding, String> key) {
    return List.copyOf(
        findings.stream().collect(groupingBy(key, LinkedHashMap::new, toList())).values());
  }
}
