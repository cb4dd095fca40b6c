package dev.goplex.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LoopTest {
  @Test
  void failuresOfTasksAndTimersAreReported() throws InterruptedException {
    Loop loop = new Loop();
    BlockingQueue<Throwable> reported = new LinkedBlockingQueue<>();
    loop.post(
        () ->
            Thread.currentThread().setUncaughtExceptionHandler((thread, bug) -> reported.add(bug)));

    loop.post(
        () -> {
          throw new IllegalStateException("in a task");
        });
    assertThat(reported.poll(30, TimeUnit.SECONDS)).hasMessage("in a task");

    loop.after(
        Duration.ZERO,
        () -> {
          throw new IllegalStateException("in a timer");
        });
    assertThat(reported.poll(30, TimeUnit.SECONDS)).hasMessage("in a timer");
    loop.events().parent().shutdownGracefully(0, 0, TimeUnit.SECONDS);
  }
}
