package dev.goplex.cli;

import dev.goplex.connect.ToolClient;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.PlainJson;
import java.io.EOFException;
import java.io.IOException;
import java.io.PrintStream;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code goplex call}. */
@Command(name = "call", description = "Call one tool and print its answer.")
final class CallCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "TOOL", description = "Such as go_search.")
  String tool = "";

  @Parameters(
      index = "1..*",
      paramLabel = "name=value",
      description = "An argument. For a list: repeat it, use commas, or give JSON.")
  List<String> words = new ArrayList<>();

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    Map<String, Object> result;
    try (ProgressLine progress = new ProgressLine("Waiting for the daemon");
        DaemonLink link = flags.connector().linkForTools(flags.folder())) {
      link.readTimeout(0);
      progress.say("Waiting for gopls to start");
      ToolClient client = new ToolClient(link, "goplex call");
      List<?> tools = client.tools();
      Map<String, Object> arguments;
      try {
        arguments = ToolArguments.parse(schemaIn(tools), words);
      } catch (IllegalArgumentException misuse) {
        progress.close();
        Terminal.complain(tool + ": " + misuse.getMessage());
        return 2;
      }
      progress.say("Running " + tool);
      result = client.call(tool, arguments, Terminal.showsProgress() ? progress::say : null);
    } catch (EOFException | SocketException lost) {
      throw new IOException("the daemon ended before it answered; see \"goplex logs\"", lost);
    }
    return print(result);
  }

  private @Nullable Object schemaIn(List<?> tools) {
    List<String> names = new ArrayList<>();
    for (Object listed : tools) {
      String name = PlainJson.text(PlainJson.at(listed, "name"));
      if (name.equals(tool)) {
        return PlainJson.at(listed, "inputSchema");
      }
      names.add(name);
    }
    throw new IllegalArgumentException("no such tool; there are " + String.join(", ", names));
  }

  private static int print(Map<String, Object> result) {
    boolean failed = Objects.equals(result.get("isError"), true);
    PrintStream out = failed ? System.err : System.out;
    for (Object content : PlainJson.list(result.get("content"))) {
      String text = Terminal.lines(PlainJson.text(PlainJson.at(content, "text")));
      out.print(text.endsWith("\n") ? text : text + "\n");
    }
    return failed ? 1 : 0;
  }
}
