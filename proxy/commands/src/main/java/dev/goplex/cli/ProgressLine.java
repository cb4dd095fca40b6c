package dev.goplex.cli;

import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/**
 * One line on a terminal that says what is taking long, and for how long. It appears after a moment
 * and is wiped at the end. It needs no escape sequence, so a dumb terminal shows it too.
 */
final class ProgressLine implements AutoCloseable {
  private static final long QUIET_MILLIS = 500;
  private static final long REDRAW_MILLIS = 250;
  private static final int TEXT_COLUMNS = 70;

  private final long start = System.nanoTime();
  private final @Nullable Timer clock;
  private volatile String text;
  private String drawn = "";
  private boolean closed;

  /** Shows nothing unless standard error is a terminal. */
  ProgressLine(String text) {
    this.text = text;
    clock = Terminal.showsProgress() ? new Timer("progress", true) : null;
    if (clock != null) {
      clock.schedule(
          new TimerTask() {
            @Override
            public void run() {
              draw();
            }
          },
          QUIET_MILLIS,
          REDRAW_MILLIS);
    }
  }

  void say(String newText) {
    text = newText;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (clock != null) {
      clock.cancel();
    }
    if (!drawn.isEmpty()) {
      replace("");
      System.err.print('\r');
    }
  }

  private synchronized void draw() {
    long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
    String line = Terminal.cut(text, TEXT_COLUMNS) + " " + seconds + "s";
    if (!closed && !line.equals(drawn)) {
      replace(line);
    }
  }

  private void replace(String line) {
    System.err.print("\r" + line + " ".repeat(Math.max(0, drawn.length() - line.length())));
    drawn = line;
  }
}
