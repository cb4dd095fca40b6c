package dev.goplex.session;

import java.time.Duration;
import java.time.temporal.ChronoUnit;

/** Why a load exists. Under the memory budget, loads go in this order. */
enum Purpose {
  OTHER_BUILD("other build", Duration.ofMinutes(10)),
  TRIAL("trial", Duration.ofMinutes(5)),
  OUTSIDE_FILES("outside files", Duration.ofMinutes(1)),
  OTHER_MODULE("other module", ChronoUnit.FOREVER.getDuration()),
  MAIN("main", ChronoUnit.FOREVER.getDuration());

  /** A purpose, with what exactly the load was wanted for. */
  record Reason(Purpose purpose, String detail) {
    static final Reason AGENTS = new Reason(MAIN, "agents ask about it");
  }

  final String label;

  /** How long a load stays unused. One that has no limit goes when its session sleeps. */
  final Duration life;

  Purpose(String label, Duration life) {
    this.label = label;
    this.life = life;
  }
}
