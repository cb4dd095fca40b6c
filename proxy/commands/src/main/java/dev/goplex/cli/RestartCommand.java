package dev.goplex.cli;

import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code goplex restart}. */
@Command(name = "restart", description = "Renew this project's gopls; its clients stay attached.")
final class RestartCommand implements Callable<Integer> {
  private static final int PATIENCE_MILLIS = 120_000;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    boolean running = false;
    for (RecordedDaemon daemon : RecordedDaemon.in(flags.files())) {
      try (DaemonLink link = daemon.connect()) {
        if (link == null) {
          continue;
        }
        running = true;
        link.readTimeout(PATIENCE_MILLIS);
        String error =
            PlainJson.text(PlainJson.at(PlainJson.parse(link.control("restart")), "error"));
        if (!error.isEmpty()) {
          throw new IOException(error);
        }
        System.out.println("Renewed gopls in the daemon with " + daemon.record() + ".");
      }
    }
    if (!running) {
      System.out.println("This daemon is not running; its next client starts it.");
    }
    return 0;
  }
}
