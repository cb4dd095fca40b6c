package dev.goplex.bench;

import java.util.List;

/**
 * One thing that is measured.
 *
 * @param id its name for {@code --only}
 * @param targets each is judged on its own; the strictest comes last
 */
record Figure(String id, String title, Unit unit, List<Target> targets) {
  Figure(String id, String title, Unit unit, Target... targets) {
    this(id, title, unit, List.of(targets));
  }
}
