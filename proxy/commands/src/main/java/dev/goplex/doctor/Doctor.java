package dev.goplex.doctor;

import dev.goplex.config.Settings;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs every check, in the order in which one thing depends on another. */
public final class Doctor {
  private static final String OUTSIDE = "not in a Go module";

  private final Map<String, String> environment;
  private final DaemonConnector connector;
  private final Path start;
  private final Consumer<Finding> report;

  /**
   * @param start the real folder to work from
   * @param report gets each finding as it is made, since loading a workspace may take long
   */
  public Doctor(
      Map<String, String> environment,
      DaemonConnector connector,
      Path start,
      Consumer<Finding> report) {
    this.environment = environment;
    this.connector = connector;
    this.start = start;
    this.report = report;
  }

  /** Tries goplex in a scratch module, in place of {@link #examine}. */
  public void selfTest() throws InterruptedException {
    SelfTest.run(environment, connector, report);
  }

  public void examine() throws InterruptedException {
    WorkspaceFinder finder = new WorkspaceFinder(environment);
    Path folder = finder.clientFolder(start);
    Workspace workspace = folder == null ? null : finder.find(folder);
    ToolchainChecks toolchain = new ToolchainChecks(environment, folder == null ? start : folder);

    report.accept(toolchain.java());
    boolean hasGo = passes(toolchain.go());
    boolean hasGopls = goplsAndSettings(toolchain, workspace);
    if (workspace == null) {
      report.accept(Finding.skip(WorkspaceCheck.CHECK, "no go.mod in or above " + start));
      report.accept(Finding.skip(WatchLimits.CHECK, OUTSIDE));
    } else {
      BuildCacheCheck.run(workspace, environment).ifPresent(report);
      report.accept(hasGo ? load(workspace) : Finding.skip(WorkspaceCheck.CHECK, "it needs go"));
      report.accept(WatchLimits.check(workspace));
    }
    new ClientsCheck(environment).run(start).forEach(report);
    report.accept(UnsharedGopls.check());
    if (folder != null && hasGo && hasGopls) {
      DaemonChecks.run(connector, folder, report);
    } else {
      String reason = folder == null ? OUTSIDE : "it needs go and gopls";
      report.accept(Finding.skip(DaemonChecks.DAEMON, reason));
      report.accept(Finding.skip(DaemonChecks.CALL, reason));
    }
  }

  /**
   * Checks gopls and the settings together, because the settings choose the gopls, and gopls tells
   * which settings exist. Returns whether gopls is usable.
   */
  private boolean goplsAndSettings(ToolchainChecks toolchain, @Nullable Workspace workspace)
      throws InterruptedException {
    SettingsCheck settings = new SettingsCheck(environment);
    Optional<Finding> badVariable = settings.badVariable();
    if (badVariable.isPresent()) {
      report.accept(Finding.skip("gopls", "it needs the settings"));
      return passes(badVariable.get());
    }
    Path usable = null;
    try {
      Path gopls = workspace == null ? connector.gopls() : connector.spec(workspace.root()).gopls();
      usable = passes(toolchain.gopls(gopls)) ? gopls : null;
    } catch (IOException missing) {
      report.accept(
          Finding.explained("gopls", missing.getMessage(), ToolchainChecks.INSTALL_GOPLS));
    }
    settings.inFiles(workspace == null ? start : workspace.root(), usable).forEach(report);
    return usable != null;
  }

  /** Loads the workspace in the build that an agent would get here. */
  private Finding load(Workspace workspace) throws InterruptedException {
    SettingsCheck check = new SettingsCheck(environment);
    if (check.badVariable().isPresent()) {
      return new WorkspaceCheck(workspace, BuildEnvironment.of(environment), List.of()).run();
    }
    Settings settings = check.read(workspace.root(), null);
    List<String> flags =
        settings.gopls().path("buildFlags").valueStream().map(flag -> flag.asText()).toList();
    return new WorkspaceCheck(workspace, settings.build(), flags).run();
  }

  private boolean passes(Finding finding) {
    report.accept(finding);
    return finding.status() == Finding.Status.OK;
  }
}
