package dev.goplex.cli;

import static java.util.Objects.requireNonNull;

import dev.goplex.settings.Quantities;
import dev.goplex.state.StateFolder;
import dev.goplex.stats.Charts;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code goplex stats}. It reads files, and neither asks nor starts a daemon. */
@Command(name = "stats", description = "Draw what all of your daemons have counted.")
final class StatsCommand implements Runnable {
  @Spec @Nullable CommandSpec spec;

  @Option(
      names = {"-json", "--json"},
      description = "Print JSON.")
  boolean json;

  @Option(
      names = {"-since", "--since"},
      paramLabel = "TIME",
      description = "How far back to look, such as 1d or 30d. Default: 7d.")
  String since = "7d";

  @Override
  public void run() {
    long millis = Quantities.millis(since);
    if (millis < 0) {
      throw new ParameterException(
          requireNonNull(spec).commandLine(),
          "--since is \"%.60s\"; it must be a time such as 7d or 12h".formatted(since));
    }
    Map<String, String> environment = System.getenv();
    Charts charts =
        Charts.draw(
            StateFolder.of(environment), StateFolder.home(environment), Duration.ofMillis(millis));
    System.out.print(
        json
            ? Terminal.line(charts.toJson().toString()) + "\n"
            : TextCharts.draw(charts, Terminal.colours()));
    charts.problems().forEach(problem -> Terminal.complain(Terminal.line(problem)));
  }
}
