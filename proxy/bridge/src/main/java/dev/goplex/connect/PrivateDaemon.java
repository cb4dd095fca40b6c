package dev.goplex.connect;

import dev.goplex.platform.Platform;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.Installation;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.Preface;
import dev.goplex.workspace.GoEnv;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Starts a daemon that only this process can reach, and that ends with it. It needs no socket and
 * no lock.
 */
final class PrivateDaemon {
  private PrivateDaemon() {}

  static Attachment attach(
      DaemonSpec spec, Preface client, Path workingFolder, Map<String, String> environment)
      throws IOException {
    List<String> arguments = new ArrayList<>(spec.arguments());
    arguments.add(DaemonSpec.PRIVATE);
    StateFolder state = state(spec, environment);
    ProcessBuilder builder = Installation.running().newest().command("daemon", arguments, state);
    // Neither go nor gopls works without a cache, and a sandbox often forbids the user's.
    Map<String, String> variables = new TreeMap<>(client.build().variables());
    if (!isUsableCache(GoEnv.value(variables, "GOCACHE"), "go-build", environment)) {
      variables.put("GOCACHE", state.root().resolve("go-build").toString());
    }
    if (!isUsableCache(environment.getOrDefault("GOPLSCACHE", ""), "gopls", environment)) {
      builder.environment().put("GOPLSCACHE", state.root().resolve("gopls").toString());
    }
    builder.environment().remove(Preface.FIRST_CLIENT);
    if (builder.directory() == null) {
      builder.directory(workingFolder.toFile());
    }
    // A client waits for a hook's streams to close, and the daemon may end a little later.
    Process daemon = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    Preface preface =
        new Preface(
            client.protocol(),
            client.folder(),
            new BuildEnvironment(client.build().go(), variables),
            client.options(),
            client.environment());
    return Attachment.greet(DaemonLink.toChild(daemon), 0, preface, true);
  }

  /**
   * Whether the folder that is {@code named}, or else the user's cache of that name, can be
   * written.
   */
  private static boolean isUsableCache(String named, String name, Map<String, String> environment) {
    File folder = named.isEmpty() ? new File(cacheFolder(environment), name) : new File(named);
    try {
      // The go command says itself what is wrong with "off" or a relative path.
      if (folder.isAbsolute()) {
        write(folder.toPath());
      }
      return true;
    } catch (IOException forbidden) {
      return false;
    }
  }

  /** What Go's {@code os.UserCacheDir} gives. */
  private static File cacheFolder(Map<String, String> environment) {
    Platform platform = Platform.current();
    if (platform == Platform.MAC) {
      return new File(platform.home(environment), "Library/Caches");
    }
    String named =
        environment.getOrDefault(
            platform == Platform.WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME", "");
    return named.isEmpty() ? new File(platform.home(environment), ".cache") : new File(named);
  }

  /**
   * The user's state folder, or if that cannot be written, a temporary one. That is the same each
   * time, so that a hook finds what the last one left.
   */
  private static StateFolder state(DaemonSpec spec, Map<String, String> environment)
      throws IOException {
    StateFolder own = StateFolder.of(environment);
    try {
      write(own.daemon(spec.name()).path());
      return own;
    } catch (IOException forbidden) {
      String temporary = environment.getOrDefault("TMPDIR", "");
      StateFolder standIn =
          new StateFolder(
              Path.of(
                      temporary.isEmpty() ? System.getProperty("java.io.tmpdir") : temporary,
                      "goplex-" + Long.toHexString(Fingerprint.of(own.root().toString())))
                  .toAbsolutePath());
      requireOwn(PrivateFiles.createFolder(standIn.root()));
      if (Files.isReadable(own.trust())) {
        PrivateFiles.publish(standIn.trust(), Files.readAllBytes(own.trust()));
      } else {
        Files.deleteIfExists(standIn.trust());
      }
      return standIn;
    }
  }

  /** Anyone can make a folder of that name first. */
  private static void requireOwn(Path folder) throws IOException {
    if (Files.isSymbolicLink(folder)
        || !write(folder).equals(Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS))) {
      throw new IOException(folder + " belongs to someone else");
    }
  }

  /** Writes a file and deletes it, and gives the owner that it had. */
  private static Object write(Path folder) throws IOException {
    Path probe = Files.createTempFile(PrivateFiles.createFolder(folder), "probe", null);
    try {
      return Files.getOwner(Files.write(probe, new byte[1]));
    } finally {
      Files.delete(probe);
    }
  }
}
