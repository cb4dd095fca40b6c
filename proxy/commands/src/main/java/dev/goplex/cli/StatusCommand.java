package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.state.StateFolder;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.PlainJson;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code goplex status}. */
@Command(name = "status", description = "Show all of your daemons, their gopls and their clients.")
final class StatusCommand implements Callable<Integer> {
  @Option(
      names = {"-json", "--json"},
      description = "Print JSON.")
  boolean json;

  @Option(
      names = {"-all", "--all"},
      description = "Leave nothing out, even if it takes more than one screen.")
  boolean all;

  @Override
  public Integer call() {
    List<Object> daemons = new ArrayList<>();
    int exitCode = 0;
    for (RecordedDaemon daemon : RecordedDaemon.all(StateFolder.of(System.getenv()))) {
      try (DaemonLink link = daemon.connect()) {
        if (link != null) {
          daemons.add(PlainJson.parse(link.control("status")));
        }
      } catch (EOFException | SocketException stoppedMeanwhile) {
        // It is no longer one of the running daemons.
      } catch (IOException e) {
        Terminal.complain(String.valueOf(e.getMessage()));
        exitCode = 1;
      }
    }
    if (json) {
      System.out.println(
          Terminal.line(new String(PlainJson.bytes(PlainJson.of("daemons", daemons)), UTF_8)));
    } else if (daemons.isEmpty() && exitCode == 0) {
      System.out.println("No daemon is running.");
    } else {
      StatusScreen screen = new StatusScreen(daemons, Terminal.colours());
      (all ? screen.whole() : screen.fitted()).forEach(System.out::println);
    }
    return exitCode;
  }
}
