package dev.goplex.loop;

import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.ScheduledFuture;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The one thread that owns the daemon's state. Disk and process work runs on other threads, and its
 * result comes back as a future that completes on this thread.
 */
public final class Loop {
  private final EventLoop events;
  private final Executor workers;

  public Loop() {
    events = new MultiThreadIoEventLoopGroup(1, threads("loop"), NioIoHandler.newFactory()).next();
    workers =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            25,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            threads("worker"));
  }

  /** Makes threads that do not keep the JVM alive. */
  public static ThreadFactory threads(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Runs tasks one at a time, on a thread that exists only while there is work. */
  public static Executor serial(String name) {
    return new ThreadPoolExecutor(
        0, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads(name));
  }

  /** Netty's event loop for this thread. All channels run on it. */
  public EventLoop events() {
    return events;
  }

  /** Asserts that the caller is on the owner thread. */
  public void check() {
    if (!events.inEventLoop()) {
      throw new IllegalStateException("not on the loop: " + Thread.currentThread().getName());
    }
  }

  public void post(Runnable task) {
    events.execute(reportingErrors(task));
  }

  public ScheduledFuture<?> after(Duration delay, Runnable task) {
    return events.schedule(reportingErrors(task), delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  /**
   * Wraps a task so that its exception reaches the thread's uncaught exception handler. Netty would
   * keep a timer's exception in a future that nobody reads.
   */
  private static Runnable reportingErrors(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException | Error bug) {
        Thread thread = Thread.currentThread();
        thread.getUncaughtExceptionHandler().uncaughtException(thread, bug);
      }
    };
  }

  public CompletableFuture<Void> delay(Duration delay) {
    CompletableFuture<Void> elapsed = new CompletableFuture<>();
    after(delay, () -> elapsed.complete(null));
    return elapsed;
  }

  /** Fails a future that is not complete in time. */
  public <T> CompletableFuture<T> within(
      Duration limit, CompletableFuture<T> work, String problem) {
    if (!work.isDone()) {
      ScheduledFuture<?> timer =
          after(limit, () -> work.completeExceptionally(new Failure(problem)));
      work.whenComplete((result, error) -> timer.cancel(false));
    }
    return work;
  }

  /** Monotonic time: it does not jump when the clock is set. */
  public long now() {
    return System.nanoTime();
  }

  public Duration since(long moment) {
    return Duration.ofNanos(now() - moment);
  }

  /** Runs blocking work on a worker thread. */
  public <T> CompletableFuture<T> offload(Callable<T> work) {
    return offload(workers, work);
  }

  /** Runs blocking work on the given threads. Results arrive in the order in which they finish. */
  public <T> CompletableFuture<T> offload(Executor where, Callable<T> work) {
    // The future completes on the loop, so only a caller on the loop is sure to attach its next
    // step before that.
    check();
    CompletableFuture<T> done = new CompletableFuture<>();
    where.execute(
        () -> {
          try {
            T result = work.call();
            post(() -> done.complete(result));
          } catch (Throwable e) {
            post(() -> done.completeExceptionally(e));
          }
        });
    return done;
  }

  /** Starts work on the loop from another thread, and waits for its result. */
  public <T> T await(Supplier<CompletableFuture<T>> work) {
    return CompletableFuture.supplyAsync(work, events).thenCompose(started -> started).join();
  }
}
