package dev.goplex.counters;

import static java.util.stream.Collectors.joining;

import dev.goplex.stats.WeeklyFiles;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The counts of this process. Any thread may count, and none waits. */
public final class Counters {
  /** Counter names come from fixed lists, so only a bug could reach this limit. */
  private static final int MAX_NAMES = 4000;

  private static final int STACK_DEPTH = 8;
  static final List<Integer> LIMITS_MILLIS = List.of(1, 10, 50, 100, 200, 500, 1000, 5000);

  /** The buckets of every {@code latency/} chart, in order. */
  public static final List<String> LATENCIES =
      List.of("<1ms", "<10ms", "<50ms", "<100ms", "<200ms", "<500ms", "<1s", "<5s", ">=5s");

  private static final List<String> CLIENTS =
      List.of(
          "claude",
          "cursor",
          "codex",
          "gemini",
          "opencode",
          "zed",
          "neovim",
          "vim",
          "helix",
          "eglot",
          "emacs",
          "vscode",
          "sublime",
          "goplex");

  private static final Set<String> METHODS =
      Set.of(
          "hover completion definition references implementation rename formatting codeAction codeLens documentSymbol symbol signatureHelp inlayHint executeCommand"
              .split(" ", -1));

  private final Map<String, AtomicLong> counts = new ConcurrentHashMap<>();

  private final Map<String, AtomicLong> nanos = new ConcurrentHashMap<>();
  private volatile boolean on = true;
  private volatile Runnable listener = () -> {};

  /** While off, nothing is counted, and nothing is saved. */
  public void turn(boolean on) {
    this.on = on;
  }

  public boolean isOn() {
    return on;
  }

  /** The listener runs after each count, on the thread that counted. */
  void onCount(Runnable listener) {
    this.listener = listener;
  }

  public void add(String name) {
    if (!on) {
      return;
    }
    AtomicLong count = counts.get(name);
    if (count == null) {
      count =
          counts.computeIfAbsent(
              counts.size() < MAX_NAMES ? name : WeeklyFiles.OVERFLOW, first -> new AtomicLong());
    }
    count.incrementAndGet();
    listener.run();
  }

  public void client(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replace("visual studio code", "vscode");
    add("client:" + CLIENTS.stream().filter(plain::contains).findFirst().orElse("other"));
  }

  /** Counts a tool call and its latency. {@code name} must come from a fixed list. */
  public void tool(String name, Duration time) {
    if (on) {
      add("tool:" + name);
      latency(name, time);
    }
  }

  /** Counts an editor's request and its latency. */
  public void method(String method, Duration time) {
    if (!on) {
      return;
    }
    String last = method.substring(method.lastIndexOf('/') + 1);
    String name = METHODS.contains(last) ? last : "other";
    add("lsp:" + name);
    latency(name, time);
  }

  /**
   * Counts a bug. The counter's name holds the error's class and its top stack frames, one per
   * line, and never the error's message.
   */
  public void internalError(Throwable error) {
    add(
        "error/internal:"
            + error.getClass().getName()
            + Stream.of(error.getStackTrace())
                .limit(STACK_DEPTH)
                .map(
                    frame ->
                        "\n"
                            + frame.getClassName()
                            + "."
                            + frame.getMethodName()
                            + ":"
                            + frame.getLineNumber())
                .collect(joining()));
  }

  /** All counts since the process started. */
  public SortedMap<String, Long> snapshot() {
    SortedMap<String, Long> all = new TreeMap<>();
    counts.forEach((name, count) -> all.put(name, count.get()));
    return all;
  }

  /** The time spent on each tool or method that has a {@code latency/} chart. */
  SortedMap<String, Duration> timeSpent() {
    SortedMap<String, Duration> all = new TreeMap<>();
    nanos.forEach((name, total) -> all.put(name, Duration.ofNanos(total.get())));
    return all;
  }

  private void latency(String name, Duration time) {
    nanos.computeIfAbsent(name, first -> new AtomicLong()).addAndGet(time.toNanos());
    int bucket = 0;
    while (bucket < LIMITS_MILLIS.size() && time.toMillis() >= LIMITS_MILLIS.get(bucket)) {
      bucket++;
    }
    add("latency/" + name + ":" + LATENCIES.get(bucket));
  }
}
