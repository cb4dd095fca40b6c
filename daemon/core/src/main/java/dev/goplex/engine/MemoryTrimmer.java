package dev.goplex.engine;

import dev.goplex.loop.Loop;
import dev.goplex.toolchain.ProcessMemory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Makes gopls collect its garbage when it has grown and then become idle. Go keeps the memory of
 * its last peak until the next collection, and an idle Go program collects only every two minutes.
 */
final class MemoryTrimmer {
  private static final Duration PERIOD = Duration.ofMillis(500);

  /**
   * gopls goes on diagnosing after it has answered, so it counts as idle only if it used at most
   * this much CPU time in a period.
   */
  private static final Duration QUIET_CPU = Duration.ofMillis(20);

  /** Collecting costs as much as a large request, so it must not follow every pause in typing. */
  private static final Duration MIN_COLLECTION_INTERVAL = Duration.ofSeconds(20);

  /**
   * Some time after its start gopls grows without any request, when it indexes the module cache and
   * cleans its own cache. So a new process is watched for at least this long.
   */
  private static final Duration STARTUP_PERIOD = Duration.ofSeconds(90);

  private static final long BASELINE_BYTES = 96 << 20;

  private record Usage(Duration cpu, long resident) {}

  private final Loop loop;
  private final long pid;
  private final Supplier<CompletableFuture<?>> collect;
  private Duration lastCpu = Duration.ZERO;
  private long lowestResident = BASELINE_BYTES;
  private final long started;
  private long lastCollection;
  private boolean usedSinceCollecting;
  private boolean watching;
  private boolean used;

  /** {@code collect} fails once the engine has ended. */
  MemoryTrimmer(Loop loop, long pid, Supplier<CompletableFuture<?>> collect) {
    this.loop = loop;
    this.pid = pid;
    this.collect = collect;
    started = loop.now();
    lastCollection = started - MIN_COLLECTION_INTERVAL.toNanos();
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

  /** Notes that gopls has let go of much, so that a collection pays although it has not grown. */
  void expectGarbage() {
    lowestResident = BASELINE_BYTES;
    used();
  }

  private void watch() {
    used = false;
    loop.after(PERIOD, () -> loop.offload(this::read).thenAccept(this::collectIfIdleAndGrown));
  }

  private Usage read() {
    return new Usage(
        ProcessHandle.of(pid)
            .flatMap(process -> process.info().totalCpuDuration())
            .orElse(Duration.ZERO),
        ProcessMemory.resident(pid));
  }

  private void collectIfIdleAndGrown(Usage now) {
    boolean busy = used || now.cpu.minus(lastCpu).compareTo(QUIET_CPU) > 0;
    lastCpu = now.cpu;
    lowestResident = Math.max(BASELINE_BYTES, Math.min(lowestResident, now.resident));
    boolean grown = now.resident > lowestResident + lowestResident / 4;
    boolean tooSoon =
        usedSinceCollecting && loop.now() - lastCollection < MIN_COLLECTION_INTERVAL.toNanos();
    if (grown && !busy && !tooSoon) {
      lowestResident = now.resident;
      lastCollection = loop.now();
      usedSinceCollecting = false;
      collect.get().thenRun(this::watch);
    } else if (now.resident > 0
        && (busy || grown || loop.now() - started < STARTUP_PERIOD.toNanos())) {
      watch();
    } else {
      watching = false;
    }
  }
}
