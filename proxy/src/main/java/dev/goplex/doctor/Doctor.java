package dev.goplex.doctor;

import java.util.function.Consumer;
import dev.goplex.connect.DaemonConnector;
import java.util.List;
import java.util.Map;
import java.nio.file.Path;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;

/** Runs every check, in the order in which one thing depends on another. */
public final class Doctor {
  private static final String OUTSIDE = "not in a Go module";

  private final Map<String, String> environment;
  private final DaemonConnector connector;
  private final Path start;

  /** {@code start} is the real folder to work from. */
  public Doctor(Map<String, String> environment, DaemonConnector connector, Path start) {
    this.environment = environment;
    this.connector = connector;
    this.start = start;
  }

  /** Reports each finding as it is made, since loading a workspace may take long. */
  public void examine(Consumer<Finding> report) throws InterruptedException {
    WorkspaceFinder finder = new WorkspaceFinder(environment);
    Path folder = finder.clientFolder(start);
    Workspace workspace = folder == null ? null : finder.find(folder);
    ToolchainChecks toolchain = new ToolchainChecks(environment, folder == null ? start : folder);

    Finding go = toolchain.go();
    Finding gopls = toolchain.gopls(connector);
    List.of(toolchain.java(), go, gopls).forEach(report);
    boolean ready = go.status() == Finding.Status.OK && gopls.status() == Finding.Status.OK;
    report.accept(
        workspace == null
            ? Finding.skip("workspace", "no go.mod in or above " + start)
            : go.status() == Finding.Status.OK ? toolchain.workspace(workspace) : Finding.skip("workspace", "it needs go"));
    new SettingsCheck(environment).run(workspace).forEach(report);
    report.accept(workspace == null ? Finding.skip(WatchLimits.CHECK, OUTSIDE) : WatchLimits.check(workspace));
    new ClientsCheck(environment).run(start).forEach(report);
    report.accept(UnsharedGopls.check());
    if (folder == null || !ready) {
      String reason = folder == null ? OUTSIDE : "it needs go and gopls";
      report.accept(Finding.skip(DaemonChecks.DAEMON, reason));
      report.accept(Finding.skip(DaemonChecks.CALL, reason));
    } else {
      DaemonChecks.run(connector, folder, report);
    }
  }
}
