package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.platform.Platform;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.PrivateFiles;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;

/**
 * Keeps a daemon connected to a live SSH agent. A daemon outlives the login session that started
 * it, and that session's agent. So the daemon's {@code SSH_AUTH_SOCK} is a symbolic link, and each
 * client that has an agent points the link at that agent.
 */
final class SshAgentLink {
  private static final String VARIABLE = "SSH_AUTH_SOCK";

  /** The longest path of a Unix socket, on the strictest system. */
  private static final int MAX_PATH_BYTES = 103;

  private SshAgentLink() {}

  static void useIn(ProcessBuilder daemon, DaemonFolder files) {
    if (isPossible(files)) {
      daemon.environment().put(VARIABLE, linkIn(files).toString());
    }
  }

  static void point(DaemonFolder files, Map<String, String> environment) {
    File agent = new File(environment.getOrDefault(VARIABLE, ""));
    Path link = linkIn(files);
    if (!agent.isAbsolute()
        || !agent.exists()
        || !isPossible(files)
        || RealPaths.of(link).equals(RealPaths.of(agent.toPath()))) {
      return;
    }
    try {
      Path draft =
          PrivateFiles.createFolder(files.path()).resolve("ssh." + ProcessHandle.current().pid());
      Files.move(
          Files.createSymbolicLink(draft, agent.toPath()), link, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException unwritable) {
      // If an unwritable state folder matters, attaching reports it.
    }
  }

  private static boolean isPossible(DaemonFolder files) {
    return Platform.current() != Platform.WINDOWS
        && linkIn(files).toString().getBytes(UTF_8).length <= MAX_PATH_BYTES;
  }

  private static Path linkIn(DaemonFolder files) {
    return files.path().resolve("ssh");
  }
}
