package dev.goplex.cli;

import dev.goplex.config.GoplsApi;
import dev.goplex.config.SettingsReader;
import dev.goplex.connect.DaemonChoice;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code goplex locate}, which bridges run: see {@link DaemonChoice}. It runs no gopls. */
@Command(name = "locate", hidden = true)
final class LocateCommand implements Runnable {
  @Parameters Path folder = Path.of("");

  @Override
  public void run() {
    Map<String, String> environment = System.getenv();
    SettingsReader reader =
        new SettingsReader(environment, new GoplsApi(null, StateFolder.of(environment)));
    System.out.writeBytes(
        DaemonChoice.of(
                reader.read(folder, BuildEnvironment.of(environment), environment).options())
            .encode());
    System.out.flush();
  }
}
