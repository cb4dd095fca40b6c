package dev.goplex.gotools;

import static java.nio.charset.StandardCharsets.UTF_8;

/** An answer that stays within a number of bytes, and says what it has cut. */
public final class Report {
  private static final int NOTE_BYTES = 100;
  private static final String FENCE = "```";

  private final int limit;
  private final StringBuilder text = new StringBuilder();
  private int bytes;
  private int cutLines;
  private boolean fenced;

  public Report(int limit) {
    this.limit = limit;
  }

  /** Adds lines, as many as fit. */
  public void add(String lines) {
    for (String line : lines.split("\n", -1)) {
      if (fits(line)) {
        text.append(line).append('\n');
        bytes += line.getBytes(UTF_8).length + 1;
      } else {
        cutLines++;
      }
    }
  }

  /** Adds Go source, set apart from the rest. */
  void addSource(String source) {
    boolean open = fits(FENCE + "go");
    add(FENCE + "go\n" + source);
    fenced = open && !fits(FENCE);
    if (open && !fenced) {
      add(FENCE);
    }
  }

  /** Whether all of these lines would be added. */
  boolean fits(String lines) {
    return cutLines == 0
        && bytes + lines.getBytes(UTF_8).length < Math.max(limit - NOTE_BYTES, NOTE_BYTES);
  }

  /** How many more bytes fit. */
  int room() {
    return cutLines > 0 ? 0 : Math.max(limit - NOTE_BYTES, NOTE_BYTES) - bytes;
  }

  boolean isFull() {
    return cutLines > 0;
  }

  @Override
  public String toString() {
    String note =
        cutLines == 0
            ? ""
            : "[cut at the limit of "
                + limit
                + " bytes: "
                + cutLines
                + " more lines or so; raise limit to see them]\n";
    return text + (fenced ? FENCE + "\n" : "") + note;
  }
}
