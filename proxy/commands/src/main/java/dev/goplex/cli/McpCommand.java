package dev.goplex.cli;

import dev.goplex.bridge.ClientLog;
import dev.goplex.bridge.McpBridge;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.settings.Option;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** {@code goplex mcp}, which is also {@code gopls-mcp-proxy}. */
final class McpCommand {
  static final String PROGRAM = "gopls-mcp-proxy";

  static final String USAGE =
      """
      Usage: gopls-mcp-proxy [flags], or goplex mcp [flags]
      Serves MCP on stdio, from the one gopls that the project's clients share.
        -gopls PATH   the gopls to run
        -port N       share the daemon on this port, instead of the project's own
        -dir DIR      work from DIR, instead of the working directory
        -anywhere     outside a module, stay, and take the workspace from the client
        -standby      the same, but with no tools until there is a module
        -toolset SET  full or lean: the tools to list
        -v            say on stderr which daemon is used
        -trace        record this agent's messages, in a file that is named on stderr
      """
          + RemoteFlags.USAGE;

  private McpCommand() {}

  static int run(List<String> arguments)
      throws GoFlags.UsageError, IOException, InterruptedException {
    List<String> valued = new ArrayList<>(List.of("gopls", "port", "dir", "toolset"));
    valued.addAll(RemoteFlags.NAMES);
    GoFlags flags =
        new GoFlags(arguments, "mcp", List.of("v", "anywhere", "standby", "trace"), valued);
    if (flags.wantsHelp()) {
      System.err.print(USAGE);
      return 0;
    }
    if (!flags.rest().isEmpty()) {
      throw new GoFlags.UsageError("unexpected argument " + flags.rest().get(0));
    }
    DaemonConnector connector =
        new DaemonConnector(environment(flags), flags.text("gopls"), flags.port());
    boolean verbose = flags.isOn("v");
    String dir = flags.text("dir");
    if (dir != null && !new File(dir).isDirectory()) {
      throw new GoFlags.UsageError("invalid value \"" + dir + "\" for flag -dir: no such folder");
    }
    Path start = Path.of(dir == null ? "" : dir).toAbsolutePath();
    WorkspaceFinder finder = new WorkspaceFinder(System.getenv());
    RemoteConnector remote = RemoteFlags.connector(flags, environment(flags));
    Path folder = finder.clientFolder(start);
    if (folder == null && remote != null) {
      folder = RealPaths.of(start);
    }
    boolean stays = remote == null && (flags.isOn("standby") || flags.isOn("anywhere"));
    if (folder == null && !stays) {
      System.err.println(
          PROGRAM + ": no go.mod in or above " + start + ", so there is nothing to serve");
      return 0;
    }
    ClientLog log = new ClientLog(PROGRAM, null, TraceFlags.tracing(flags, remote), verbose);
    McpBridge.Mode mode =
        remote != null || (dir != null && folder != null)
            ? McpBridge.Mode.FIXED
            : !stays
                ? McpBridge.Mode.FOLLOWING
                : flags.isOn("standby") ? McpBridge.Mode.STANDBY : McpBridge.Mode.ANYWHERE;
    if (stays && dir == null && folder != null && GoEnv.isTooWide(System.getenv(), folder)) {
      // The client's roots decide whether the home folder is its project.
      folder = null;
    }
    return new McpBridge(PROGRAM, connector, remote, finder, start, folder, mode, log).relay();
  }

  private static Map<String, String> environment(GoFlags flags) throws GoFlags.UsageError {
    String toolset = flags.text("toolset");
    if (toolset == null) {
      return System.getenv();
    }
    if (!toolset.equals("full") && !toolset.equals("lean")) {
      throw new GoFlags.UsageError(
          "invalid value \"" + toolset + "\" for flag -toolset: it must be full or lean");
    }
    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.put(Option.TOOLSET.variable(), toolset);
    return environment;
  }
}
