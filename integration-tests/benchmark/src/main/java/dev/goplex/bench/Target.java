package dev.goplex.bench;

import dev.goplex.harness.Project;
import java.util.Optional;
import java.util.OptionalDouble;

/** What goplex's median should be. Targets are set for Caddy and, where it matters, 8 clients. */
sealed interface Target {
  int CLIENTS = 8;

  /** For a figure that {@code --against} compares. */
  static Target noWorse() {
    return new Within(5, 0, Contender.OTHER_BUILD);
  }

  static Target noWorseForEditors() {
    return new Within(5, 0, Contender.OTHER_BUILD_LSP);
  }

  String text(Unit unit);

  /** Whether it is set for a project. */
  default boolean appliesTo(Project project) {
    return project.equals(Project.CADDY);
  }

  /** A target that is set for Prometheus too. */
  record AlsoOnPrometheus(Target target) implements Target {
    @Override
    public String text(Unit unit) {
      return target.text(unit);
    }

    @Override
    public boolean appliesTo(Project project) {
      return !project.equals(Project.COBRA);
    }

    @Override
    public OptionalDouble limit(Optional<Contender> rival, double theirs) {
      return target.limit(rival, theirs);
    }
  }

  /** The most that meets it; empty if it is about another rival. */
  OptionalDouble limit(Optional<Contender> rival, double theirs);

  record AtMost(double most) implements Target {
    @Override
    public String text(Unit unit) {
      return most == 0 ? "0" : "at most " + unit.format(most);
    }

    @Override
    public OptionalDouble limit(Optional<Contender> rival, double theirs) {
      return OptionalDouble.of(most);
    }
  }

  /** At most one part in so many of the rival's. */
  record Fraction(int parts, Contender of) implements Target {
    @Override
    public String text(Unit unit) {
      return "at most 1/" + parts;
    }

    @Override
    public OptionalDouble limit(Optional<Contender> rival, double theirs) {
      return rival.equals(Optional.of(of))
          ? OptionalDouble.of(theirs / parts)
          : OptionalDouble.empty();
    }
  }

  record Below(Contender of) implements Target {
    @Override
    public String text(Unit unit) {
      return "less";
    }

    @Override
    public OptionalDouble limit(Optional<Contender> rival, double theirs) {
      return rival.equals(Optional.of(of))
          ? OptionalDouble.of(Math.nextDown(theirs))
          : OptionalDouble.empty();
    }
  }

  /** At most a multiple of the rival's. */
  record Times(double factor, Contender of) implements Target {
    @Override
    public String text(Unit unit) {
      return "at most " + Unit.number(factor) + " x";
    }

    @Override
    public OptionalDouble limit(Optional<Contender> rival, double theirs) {
      return rival.equals(Optional.of(of))
          ? OptionalDouble.of(theirs * factor)
          : OptionalDouble.empty();
    }
  }

  /** Above the rival's by no more than a percentage or a margin, whichever is more. */
  record Within(int percent, double margin, Contender of) implements Target {
    @Override
    public String text(Unit unit) {
      if (margin == 0) {
        return "within " + percent + " %";
      }
      return "within " + (percent == 0 ? "" : percent + " % or ") + unit.format(margin);
    }

    @Override
    public OptionalDouble limit(Optional<Contender> rival, double theirs) {
      return rival.equals(Optional.of(of))
          ? OptionalDouble.of(theirs + Math.max(theirs * percent / 100, margin))
          : OptionalDouble.empty();
    }
  }
}
