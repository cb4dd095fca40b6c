package dev.goplex.cli;

import dev.goplex.state.StateFolder;
import dev.goplex.wire.DaemonLink;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code goplex stop}. It asks the daemon to stop and never sends a signal, because the recorded
 * pid may belong to another process by now.
 */
@Command(name = "stop", description = "Stop this project's daemon and its gopls.")
final class StopCommand implements Callable<Integer> {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(10);

  @Option(
      names = {"-all", "--all"},
      description = "Stop all of your daemons.")
  boolean all;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<RecordedDaemon> daemons =
        all
            ? RecordedDaemon.all(StateFolder.of(System.getenv()))
            : RecordedDaemon.in(flags.files());
    boolean stopped = false;
    boolean failed = false;
    for (RecordedDaemon daemon : daemons) {
      try {
        stopped |= stop(daemon);
      } catch (IOException e) {
        Terminal.complain(String.valueOf(e.getMessage()));
        failed = true;
      }
    }
    if (!stopped && !failed) {
      System.out.println(
          all
              ? "No daemon is running."
              : "This daemon is not running; \"goplex status\" lists those that are.");
    }
    return failed ? 1 : 0;
  }

  /** Returns whether it was running. */
  private static boolean stop(RecordedDaemon daemon) throws IOException, InterruptedException {
    try (DaemonLink link = daemon.connect()) {
      if (link == null) {
        return false;
      }
      link.readTimeout((int) PATIENCE.toMillis());
      link.control("stop");
      while (true) {
        link.read();
      }
    } catch (EOFException | SocketException closed) {
      awaitEnd(daemon);
    } catch (SocketTimeoutException silent) {
      throw daemon.trouble("has not stopped");
    }
    System.out.println("Stopped the daemon with " + daemon.record() + ".");
    return true;
  }

  private static void awaitEnd(RecordedDaemon daemon) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Polling.until(
        () -> !daemon.hasProcess() || System.nanoTime() - start > PATIENCE.toNanos(), PAUSE);
    if (daemon.hasProcess()) {
      throw daemon.trouble("has not stopped");
    }
  }
}
