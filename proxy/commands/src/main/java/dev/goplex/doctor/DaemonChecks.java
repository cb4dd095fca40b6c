package dev.goplex.doctor;

import static java.util.stream.Collectors.joining;

import dev.goplex.connect.Attachment;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.ToolClient;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Does what an agent would do: attaches to the daemon, and calls a tool. */
final class DaemonChecks {
  static final String DAEMON = "daemon";
  static final String CALL = "tool call";

  private static final int PATIENCE_MILLIS = 120_000;
  private static final String REMEDY = "see \"goplex logs\", then try \"goplex stop\"";

  private DaemonChecks() {}

  static void run(DaemonConnector connector, Path folder, Consumer<Finding> report) {
    Attachment attachment;
    try {
      attachment = connector.attach("mcp", folder);
    } catch (IOException unreachable) {
      report.accept(Finding.explained(DAEMON, unreachable.getMessage(), REMEDY));
      report.accept(Finding.skip(CALL, "it needs the daemon"));
      return;
    }
    report.accept(
        Finding.ok(
            DAEMON,
            (attachment.started() ? "started" : "running") + " on port " + attachment.port()));
    try (DaemonLink link = attachment.link()) {
      link.readTimeout(PATIENCE_MILLIS);
      report.accept(call(new ToolClient(link, "goplex doctor")));
    } catch (IOException unanswered) {
      report.accept(Finding.explained(CALL, unanswered.getMessage(), REMEDY));
    }
  }

  private static Finding call(ToolClient client) throws IOException {
    List<String> harmless =
        client.tools().stream()
            .filter(DaemonChecks::isHarmless)
            .map(tool -> PlainJson.text(PlainJson.at(tool, "name")))
            .toList();
    if (harmless.isEmpty()) {
      return Finding.skip(CALL, "every tool that only reads and needs no argument is hidden");
    }
    // The one that describes the workspace is the quickest.
    String tool =
        harmless.stream()
            .filter(name -> name.endsWith("workspace"))
            .findFirst()
            .orElse(harmless.get(0));
    long begun = System.nanoTime();
    Map<String, Object> result = client.call(tool, Map.of());
    if (Objects.equals(result.get("isError"), true)) {
      String text =
          PlainJson.list(result.get("content")).stream()
              .map(part -> PlainJson.text(PlainJson.at(part, "text")))
              .collect(joining("\n"));
      return Finding.explained(CALL, tool + ": " + text.strip(), REMEDY);
    }
    return Finding.ok(
        CALL,
        tool + " answered in " + TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - begun) + " ms");
  }

  private static boolean isHarmless(Object tool) {
    return Objects.equals(PlainJson.at(tool, "annotations", "readOnlyHint"), true)
        && Objects.equals(PlainJson.at(tool, "annotations", "openWorldHint"), false)
        && PlainJson.list(PlainJson.at(tool, "inputSchema", "required")).isEmpty();
  }
}
