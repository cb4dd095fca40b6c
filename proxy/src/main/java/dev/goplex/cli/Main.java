package dev.goplex.cli;

import java.io.IOException;
import java.util.Arrays;

/** Where every command starts. The bridges branch off before picocli is loaded. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) throws InterruptedException {
    System.exit(
        arguments.length > 0 && arguments[0].equals("mcp")
            ? bridge(arguments)
            : Commands.run(arguments));
  }

  private static int bridge(String[] arguments) throws InterruptedException {
    try {
      return McpCommand.run(Arrays.asList(arguments));
    } catch (GoFlags.UsageError e) {
      System.err.print(McpCommand.PROGRAM + ": " + e.getMessage() + "\n" + McpCommand.USAGE);
      return 2;
    } catch (IOException e) {
      System.err.println(McpCommand.PROGRAM + ": " + e.getMessage());
      return 1;
    }
  }
}
