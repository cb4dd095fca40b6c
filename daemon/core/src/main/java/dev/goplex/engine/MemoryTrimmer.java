package dev.goplex.engine;

import dev.goplex.loop.Loop;
import dev.goplex.toolchain.ProcessMemory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Has gopls collect its garbage when it falls quiet after growing. Go keeps the memory of its last
 * peak until a collection tells it otherwise, and an idle program collects only every two minutes.
 */
final class MemoryTrimmer {
  private static final Duration PERIOD = Duration.ofMillis(500);

  /**
   * gopls goes on diagnosing after it has answered, so its own use of the CPU tells when it is
   * quiet.
   */
  private static final Duration QUIET_CPU = Duration.ofMillis(20);

  /** Collecting costs as much as a large request, so it must not follow every pause in typing. */
  private static final Duration SPACING = Duration.ofSeconds(20);

  /**
   * gopls grows unasked some time after its start, when it indexes the module cache and tidies its
   * own.
   */
  private static final Duration YOUTH = Duration.ofSeconds(90);

  private static final long SMALL = 96 << 20;

  private record Reading(Duration cpu, long resident) {}

  private final Loop loop;
  private final long pid;
  private final Supplier<CompletableFuture<?>> collect;
  private Duration lastCpu = Duration.ZERO;
  private long lowest = SMALL;
  private final long started;
  private long collected;
  private boolean usedSinceCollecting;
  private boolean watching;
  private boolean used;

  /** {@code collect} fails once the engine has ended. */
  MemoryTrimmer(Loop loop, long pid, Supplier<CompletableFuture<?>> collect) {
    this.loop = loop;
    this.pid = pid;
    this.collect = collect;
    started = loop.now();
    collected = started - SPACING.toNanos();
  }

  /** Notes that gopls has been given work. */
  void used() {
    used = true;
    usedSinceCollecting = true;
    if (!watching) {
      watching = true;
      watch();
    }
  }

  private void watch() {
    used = false;
    loop.after(PERIOD, () -> loop.offload(this::read).thenAccept(this::judge));
  }

  private Reading read() {
    return new Reading(
        ProcessHandle.of(pid)
            .flatMap(process -> process.info().totalCpuDuration())
            .orElse(Duration.ZERO),
        ProcessMemory.resident(pid));
  }

  private void judge(Reading now) {
    boolean busy = used || now.cpu.minus(lastCpu).compareTo(QUIET_CPU) > 0;
    lastCpu = now.cpu;
    lowest = Math.max(SMALL, Math.min(lowest, now.resident));
    boolean grown = now.resident > lowest + lowest / 4;
    boolean tooSoon = usedSinceCollecting && loop.now() - collected < SPACING.toNanos();
    if (grown && !busy && !tooSoon) {
      lowest = now.resident;
      collected = loop.now();
      usedSinceCollecting = false;
      collect.get().thenRun(this::watch);
    } else if (now.resident > 0 && (busy || grown || loop.now() - started < YOUTH.toNanos())) {
      watch();
    } else {
      watching = false;
    }
  }
}
