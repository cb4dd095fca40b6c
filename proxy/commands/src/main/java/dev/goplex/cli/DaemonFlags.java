package dev.goplex.cli;

import dev.goplex.config.GoplsApi;
import dev.goplex.config.Settings;
import dev.goplex.config.SettingsReader;
import dev.goplex.connect.DaemonConnector;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.DaemonName;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that choose a daemon. They mean what they mean to a bridge. */
final class DaemonFlags {
  @Option(
      names = {"-dir", "--dir"},
      paramLabel = "DIR",
      description = "Work from DIR, not from the working directory.")
  @Nullable Path dir;

  @Option(
      names = {"-gopls", "--gopls"},
      paramLabel = "PATH",
      description = "The gopls to use.")
  @Nullable String gopls;

  @Option(
      names = {"-port", "--port"},
      paramLabel = "N",
      converter = Port.class,
      description = "The daemon on port N, not the project's own.")
  int port;

  DaemonConnector connector() {
    return new DaemonConnector(System.getenv(), gopls, port);
  }

  /** The folder to work from, which leads to a module. */
  Path folder() throws IOException {
    Path start = dir == null ? Path.of("").toAbsolutePath() : dir;
    if (!Files.isDirectory(start)) {
      throw new IOException(start + " is not a folder");
    }
    Path folder = new WorkspaceFinder(System.getenv()).clientFolder(start);
    if (folder == null) {
      throw new IOException(
          "no Go module at or above " + start + "; run this in one, or pass --dir");
    }
    return folder;
  }

  /** The settings that a client would get here; outside a module, those of the folder itself. */
  Settings settings() throws IOException {
    Map<String, String> environment = System.getenv();
    Path start = dir == null ? Path.of("") : dir;
    if (!Files.isDirectory(start.toAbsolutePath())) {
      throw new IOException(start + " is not a folder");
    }
    Workspace workspace = new WorkspaceFinder(environment).find(RealPaths.of(start));
    return new SettingsReader(environment, api())
        .read(
            workspace == null ? RealPaths.of(start) : workspace.root(),
            BuildEnvironment.of(environment),
            environment);
  }

  /** The settings that the chosen gopls accepts. Without a gopls, its settings go unchecked. */
  GoplsApi api() {
    StateFolder state = StateFolder.of(System.getenv());
    try {
      return new GoplsApi(dir == null ? connector().gopls() : spec().gopls(), state);
    } catch (IOException noGopls) {
      return new GoplsApi(null, state);
    }
  }

  DaemonSpec spec() throws IOException {
    return connector().spec(folder());
  }

  /** The chosen daemon's files. A port names its daemon without a module or a gopls. */
  DaemonFolder files() throws IOException {
    return StateFolder.of(System.getenv())
        .daemon(port == 0 ? spec().name() : DaemonName.ofPort(port));
  }

  static final class Port implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      if (!text.matches("[0-9]{1,5}") || Integer.parseInt(text) > 65535) {
        throw new TypeConversionException("\"" + text + "\" is not a port from 0 to 65535");
      }
      return Integer.valueOf(text);
    }
  }
}
