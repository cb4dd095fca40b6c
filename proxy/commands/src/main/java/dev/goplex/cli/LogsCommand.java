package dev.goplex.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex logs}. */
@Command(name = "logs", description = "Print the log of this project's daemon.")
final class LogsCommand implements Callable<Integer> {
  private static final Duration PAUSE = Duration.ofMillis(200);

  @Option(
      names = {"-f", "-follow", "--follow"},
      description = "Keep printing as the log grows.")
  boolean follow;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path log = flags.files().log();
    if (!follow && !Files.exists(log)) {
      throw new IOException("this daemon has never run, so there is no " + log);
    }
    try (LogTail tail = new LogTail(log, text -> System.out.print(Terminal.lines(text)))) {
      Polling.until(
          () -> {
            tail.advance();
            return !follow || System.out.checkError();
          },
          PAUSE);
    }
    return 0;
  }
}
