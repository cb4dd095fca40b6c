package dev.goplex.setup;

import dev.goplex.platform.Platform;
import dev.goplex.state.Installation;
import dev.goplex.toolchain.Executables;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** How goplex's commands are spelled in clients' files. */
final class CommandPaths {
  private CommandPaths() {}

  /**
   * What goes before the name of a command in a folder. Windows takes slashes too, which need no
   * escape.
   */
  static String prefix(Path folder) {
    return folder.toString().replace(File.separatorChar, '/') + "/";
  }

  /**
   * The prefix of the folder with the installer's links, which stay valid after an upgrade; if
   * there is none, that of this copy's own folder.
   */
  static String installed(Map<String, String> environment) {
    Path own = Installation.running().newest().home().resolve("bin");
    return prefix(
        Stream.concat(
                Stream.of(own.resolve("../../../../bin").normalize()),
                Executables.folders(environment.get("PATH")).stream().map(Path::of))
            .filter(
                bin -> RealPaths.of(bin.resolve(Server.PROXY)).equals(own.resolve(Server.PROXY)))
            .findFirst()
            .orElse(own));
  }

  /** A bare name, as in a project's shared files, is the same on all systems. */
  static String of(String prefix, String name) {
    return prefix
        + name
        + (Platform.current() == Platform.WINDOWS && !prefix.isEmpty() ? ".cmd" : "");
  }

  /** The name of a program, without its folder and Windows's extension. */
  static String nameIn(String command) {
    return command.replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)\\.(cmd|exe)$", "");
  }
}
