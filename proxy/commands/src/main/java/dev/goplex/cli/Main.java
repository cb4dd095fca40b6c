package dev.goplex.cli;

import dev.goplex.bridge.LspBridge;
import dev.goplex.platform.WindowsLaunch;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** Where every command starts. The bridges branch off before picocli is loaded. */
public final class Main {
  private Main() {}

  public static void main(String[] given) throws InterruptedException {
    String[] arguments =
        File.separatorChar == '/'
            ? given
            : WindowsLaunch.arguments(given, System.getenv()).toArray(new String[0]);
    String command = arguments.length == 0 ? "" : arguments[0];
    if (command.equals("hook")) {
      System.exit(HookCommand.run(Arrays.asList(arguments)));
    }
    System.exit(
        command.equals("mcp") || command.equals("lsp")
            ? bridge(Arrays.asList(arguments))
            : Commands.run(arguments));
  }

  private static int bridge(List<String> arguments) throws InterruptedException {
    boolean lsp = arguments.get(0).equals("lsp");
    String program = lsp ? LspBridge.PROGRAM : McpCommand.PROGRAM;
    try {
      return lsp
          ? LspCommand.run(arguments.subList(1, arguments.size()))
          : McpCommand.run(arguments);
    } catch (GoFlags.UsageError e) {
      System.err.print(
          program + ": " + e.getMessage() + "\n" + (lsp ? LspCommand.USAGE : McpCommand.USAGE));
      return 2;
    } catch (IOException e) {
      System.err.println(program + ": " + e.getMessage());
      return 1;
    }
  }
}
