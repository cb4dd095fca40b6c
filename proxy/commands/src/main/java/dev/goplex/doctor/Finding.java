package dev.goplex.doctor;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One result of a check.
 *
 * @param remedy empty unless this is a warning or a failure
 */
public record Finding(String check, Status status, String detail, String remedy) {
  /** A warning is something that goplex works in spite of. */
  public enum Status {
    OK,
    SKIP,
    WARN,
    FAIL
  }

  static Finding ok(String check, String detail) {
    return new Finding(check, Status.OK, detail, "");
  }

  static Finding skip(String check, String reason) {
    return new Finding(check, Status.SKIP, reason, "");
  }

  static Finding warn(String check, String detail, String remedy) {
    return new Finding(check, Status.WARN, detail, remedy);
  }

  static Finding fail(String check, String detail, String remedy) {
    return new Finding(check, Status.FAIL, detail, remedy);
  }

  /** A failure from one of goplex's own messages, which give their remedy after a semicolon. */
  static Finding explained(String check, @Nullable String message, String usualRemedy) {
    String text = Objects.requireNonNullElse(message, "the connection ended");
    int cut = text.indexOf("; ");
    return cut < 0
        ? fail(check, text, usualRemedy)
        : fail(check, text.substring(0, cut), text.substring(cut + 2));
  }
}
