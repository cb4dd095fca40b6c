package dev.goplex.cli;

import dev.goplex.bridge.ClientLog;
import dev.goplex.bridge.LspBridge;
import dev.goplex.bridge.PrivateGopls;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** {@code goplex lsp}, which is also {@code goplex-lsp}, and stands in for the gopls command. */
final class LspCommand {
  static final String USAGE =
      """
      Usage: goplex-lsp [flags] [serve], or goplex lsp [flags] [serve]
      Serves LSP on stdio, from the one gopls that the project's clients share.
        -gopls PATH     the gopls to run
        -port N         share the daemon on this port, instead of the project's own
        -trace          record this editor's messages, in a file that is named on stderr
        -rpc.trace      record this editor's messages, on stderr or in the log file
        -logfile FILE   where to record; "auto" makes a temporary file
        -v              say which daemon is used
      gopls's other flags are accepted and ignored, but for -listen and -mcp.listen.
      Any other sub-command, such as "version -json", is run by the real gopls.
      """
          + RemoteFlags.USAGE;

  private static final List<String> SWITCHES =
      List.of("v", "verbose", "vv", "veryverbose", "rpc.trace");
  private static final List<String> LISTENING = List.of("listen", "mcp.listen");
  private static final List<String> VALUED =
      List.of(
          "logfile",
          "mode",
          "debug",
          "otel",
          "listen",
          "listen.timeout",
          "mcp.listen",
          "remote",
          "remote.debug",
          "remote.listen.timeout",
          "remote.logfile",
          "profile.cpu",
          "profile.mem",
          "profile.alloc",
          "profile.trace",
          "profile.block");

  private LspCommand() {}

  /** {@code arguments} are the words after {@code lsp}. */
  static int run(List<String> arguments)
      throws GoFlags.UsageError, IOException, InterruptedException {
    List<String> valued = new ArrayList<>(VALUED);
    valued.addAll(List.of("gopls", "port"));
    valued.addAll(RemoteFlags.NAMES);
    List<String> switches = new ArrayList<>(SWITCHES);
    switches.add("trace");
    GoFlags flags = new GoFlags(arguments, "serve", switches, valued);
    if (flags.wantsHelp()) {
      System.err.print(USAGE);
      return 0;
    }
    DaemonConnector connector =
        new DaemonConnector(System.getenv(), flags.text("gopls"), flags.port());
    List<String> passed = flags.asArguments(SWITCHES);
    if (!flags.rest().isEmpty()) {
      passed.addAll(flags.asArguments(VALUED));
      passed.addAll(flags.rest());
      return PrivateGopls.run(connector.gopls(), passed);
    }
    for (String name : LISTENING) {
      if (flags.text(name) != null) {
        throw new GoFlags.UsageError(
            "-"
                + name
                + " is not supported: the daemon listens already, and \"goplex url"
                + (name.equals("listen") ? " --lsp" : "")
                + "\" prints its address");
      }
    }
    passed.addAll(flags.asArguments(List.of("logfile")));
    boolean verbose =
        flags.isOn("v") || flags.isOn("verbose") || flags.isOn("vv") || flags.isOn("veryverbose");
    RemoteConnector remote = RemoteFlags.connector(flags, System.getenv());
    ClientLog log =
        new ClientLog(
            LspBridge.PROGRAM, flags.text("logfile"), TraceFlags.tracing(flags, remote), verbose);
    return new LspBridge(connector, remote, new WorkspaceFinder(System.getenv()), log, passed)
        .relay();
  }
}
