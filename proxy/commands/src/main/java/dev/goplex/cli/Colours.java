package dev.goplex.cli;

import java.util.Map;

/** Paints text that is already safe to print, or leaves it as it is. */
record Colours(boolean on) {
  static final Colours NONE = new Colours(false);

  static Colours of(boolean terminal, Map<String, String> environment) {
    return new Colours(
        terminal
            && environment.getOrDefault("NO_COLOR", "").isEmpty()
            && !environment.getOrDefault("TERM", "").equals("dumb"));
  }

  String bold(String text) {
    return paint(1, text);
  }

  String faint(String text) {
    return paint(2, text);
  }

  String red(String text) {
    return paint(31, text);
  }

  String green(String text) {
    return paint(32, text);
  }

  String yellow(String text) {
    return paint(33, text);
  }

  private String paint(int code, String text) {
    return on ? "\033[" + code + "m" + text + "\033[0m" : text;
  }
}
