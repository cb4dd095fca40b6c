package dev.goplex.session;

import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Decides which loads must go so that gopls fits its memory. gopls does not tell what a load holds,
 * so each counts as an equal share. Times are readings of the loop's clock.
 */
final class MemoryBudget {
  /** A load that was used this recently belongs to the work at hand, and stays. */
  private static final Duration LEAST_GRACE = Duration.ofSeconds(10);

  private static final Duration MOST_GRACE = Duration.ofMinutes(10);

  /** Go hands freed memory back slowly, so for this long only further growth counts. */
  private static final Duration SETTLING = Duration.ofSeconds(30);

  /**
   * A load as the budget sees it.
   *
   * @param name equal for a load and the one that would take its place
   * @param idle zero while it is in use
   */
  record Usage(Object name, Purpose purpose, Duration idle) {}

  /** {@code exceeded} if the loads that must stay need more than the budget. */
  record Verdict(List<Usage> dropped, boolean exceeded) {}

  /** When each load that the budget dropped had last been used. */
  private final Map<Object, Long> dropped = new HashMap<>();

  private final Map<Object, Duration> graces = new HashMap<>();
  private long usedAtLastDrop;
  private long lastDrop;
  private boolean exceeded;

  /**
   * Notes a new load. If it replaces one that was dropped, the work comes round to it more slowly
   * than was thought, so it may now stay idle twice as long as that took.
   */
  void loaded(Object name, long now) {
    Long lastUsed = dropped.remove(name);
    if (lastUsed != null) {
      graces.put(name, Duration.ofNanos(Math.min(2 * (now - lastUsed), MOST_GRACE.toNanos())));
    }
  }

  Verdict judge(List<Usage> loads, long used, long budget, long now) {
    dropped.values().removeIf(lastUsed -> now - lastUsed > MOST_GRACE.toNanos());
    graces.keySet().retainAll(loads.stream().map(Usage::name).collect(toSet()));
    boolean settling = now - lastDrop < SETTLING.toNanos() && used <= usedAtLastDrop * 11 / 10;
    if (used <= budget || loads.isEmpty() || settling) {
      exceeded &= !loads.isEmpty() && used > budget * 9 / 10;
      return new Verdict(List.of(), exceeded);
    }
    long excess = loads.size() - budget * loads.size() / used;
    List<Usage> chosen = droppable(loads).limit(excess).toList();
    if (!chosen.isEmpty()) {
      chosen.forEach(load -> dropped.put(load.name, now - load.idle.toNanos()));
      usedAtLastDrop = used;
      lastDrop = now;
    }
    exceeded = chosen.size() < excess;
    return new Verdict(chosen, exceeded);
  }

  /** The main load that was used last is never dropped: the next call would only load it again. */
  private Stream<Usage> droppable(List<Usage> loads) {
    Optional<Usage> latest =
        loads.stream()
            .filter(load -> load.purpose == Purpose.MAIN)
            .min(Comparator.comparing(Usage::idle));
    return loads.stream()
        .filter(load -> !latest.equals(Optional.of(load)))
        .filter(load -> load.idle.compareTo(LEAST_GRACE) >= 0)
        .filter(load -> load.idle.compareTo(graces.getOrDefault(load.name, Duration.ZERO)) >= 0)
        .sorted(
            Comparator.comparing(Usage::purpose)
                .thenComparing(Usage::idle, Comparator.reverseOrder()));
  }
}
