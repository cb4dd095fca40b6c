package dev.goplex.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Child;
import dev.goplex.harness.Patience;
import java.io.BufferedReader;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The line that {@code goplex serve --listen} prints. The fingerprint is empty without TLS. */
record Invitation(String address, String fingerprint, String tokenFile) {
  private static final Pattern LINE =
      Pattern.compile(
          "goplex lsp --remote (\\S+)(?: --fingerprint (\\p{XDigit}{64}))? --token-file \\S+"
              + " +# a copy of (.+) on this machine");

  static Invitation in(String output) {
    Matcher line = LINE.matcher(output);
    assertThat(line.find()).as("an invitation in %s", output).isTrue();
    return new Invitation(line.group(1), Objects.toString(line.group(2), ""), line.group(3));
  }

  /** Waits for a server to print it. */
  static Invitation of(Child server) {
    BufferedReader output = server.process().inputReader(UTF_8);
    return in(
        Patience.await("the server's line")
            .until(
                () ->
                    output.ready()
                        ? output.readLine()
                        : server.process().isAlive() ? "" : server.toString(),
                line -> !line.isEmpty()));
  }

  int port() {
    return Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));
  }
}
