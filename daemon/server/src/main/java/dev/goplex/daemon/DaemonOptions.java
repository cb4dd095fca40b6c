package dev.goplex.daemon;

import dev.goplex.access.Gate;
import dev.goplex.client.SharedSettings;
import dev.goplex.loop.Log;
import dev.goplex.settings.Option;
import dev.goplex.settings.Quantities;
import dev.goplex.wire.Preface;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;

/** The options that hold for the daemon as a whole, and the settings that they are read from. */
final class DaemonOptions {
  private final Log log;
  private final Gate gate;
  private final SharedSettings settings;
  private final Path root;
  private final Preface starter;
  private final long automaticBudget = MachineMemory.budget();
  private Map<String, String> current = Map.of();

  /** Reads the options for the first time, so it blocks. */
  DaemonOptions(Log log, Gate gate, SharedSettings settings, Path root, Preface starter) {
    this.log = log;
    this.gate = gate;
    this.settings = settings;
    this.root = root;
    this.starter = starter;
    adopt(read());
  }

  /** The options as the starter's environment and the root's settings now give them. Blocks. */
  Map<String, String> read() {
    return settings.read(root, starter).options();
  }

  void adopt(Map<String, String> options) {
    current = options;
    log.counters.turn(value(Option.COUNTERS).equals("on"));
    heedAuth(options);
  }

  /** Any of the owner's clients may make access stricter; none may loosen it. */
  void heedAuth(Map<String, String> given) {
    if ("token".equals(given.get(Option.AUTH.variable()))) {
      gate.requireToken();
    }
  }

  String value(Option option) {
    return option.in(current);
  }

  Duration time(Option option) {
    return Duration.ofMillis(Quantities.millis(value(option)));
  }

  /** In bytes. */
  long memoryBudget() {
    String budget = value(Option.MEMORY_BUDGET);
    return budget.equals(Option.MEMORY_BUDGET.defaultValue())
        ? automaticBudget
        : Quantities.bytes(budget);
  }

  boolean isGiven(Option option) {
    return current.containsKey(option.variable());
  }
}
