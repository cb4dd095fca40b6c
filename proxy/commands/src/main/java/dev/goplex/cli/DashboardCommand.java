package dev.goplex.cli;

import dev.goplex.connect.Attachment;
import dev.goplex.platform.Platform;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex dashboard}. */
@Command(
    name = "dashboard",
    description = "Start the daemon if need be, and open its live page in a browser.")
final class DashboardCommand implements Callable<Integer> {
  /**
   * If the program that opens the URL still runs after this long, it is taken to be the browser
   * itself.
   */
  private static final int OPENER_SECONDS = 3;

  @Option(
      names = {"-print", "--print"},
      description = "Only print the page's address.")
  boolean print;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    String address = address();
    System.out.println(address);
    if (!print) {
      open(address);
    }
    return 0;
  }

  private String address() throws IOException {
    // Attach as an editor, because attaching as an agent would start to load the workspace.
    Attachment attachment = flags.connector().attach("lsp", flags.folder());
    try (DaemonLink link = attachment.link()) {
      Object answer = PlainJson.parse(link.control("page"));
      if (PlainJson.at(answer, "error") instanceof String error) {
        throw new IOException(error);
      }
      return "http://127.0.0.1:" + attachment.port() + PlainJson.text(PlainJson.at(answer, "path"));
    }
  }

  private static void open(String address) throws IOException, InterruptedException {
    String browser = System.getenv().getOrDefault("BROWSER", "");
    List<String> line = new ArrayList<>(browser.isEmpty() ? systemOpener() : List.of(browser));
    line.add(address);
    String opener = line.get(0);
    String remedy = "; open the address yourself, or name a browser in BROWSER";
    Process process;
    try {
      process =
          new ProcessBuilder(line)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      process.getOutputStream().close();
    } catch (IOException missing) {
      throw new IOException("cannot run " + opener + remedy, missing);
    }
    if (process.waitFor(OPENER_SECONDS, TimeUnit.SECONDS) && process.exitValue() != 0) {
      throw new IOException(opener + " opened no browser" + remedy);
    }
  }

  private static List<String> systemOpener() {
    return switch (Platform.current()) {
      case MAC -> List.of("open");
      // Unlike "cmd /c start", this treats no character of the address as special.
      case WINDOWS ->
          List.of(
              System.getenv().getOrDefault("SystemRoot", "C:\\Windows")
                  + "\\System32\\rundll32.exe",
              "url.dll,FileProtocolHandler");
      case LINUX, GENERIC -> List.of("xdg-open");
    };
  }
}
