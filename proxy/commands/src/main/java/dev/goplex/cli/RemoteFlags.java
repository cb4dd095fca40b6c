package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.connect.RemoteConnector;
import dev.goplex.wire.Fingerprints;
import dev.goplex.wire.HostPort;
import dev.goplex.wire.RemotePreface;
import dev.goplex.workspace.RealPaths;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The flags with which either bridge reaches a daemon on another machine. */
final class RemoteFlags {
  static final List<String> NAMES = List.of("remote", "fingerprint", "token-file", "map-path");

  static final String USAGE =
      """
      To use the daemon of "goplex serve --listen" on another machine:
        -remote HOST:PORT        its address
        -fingerprint SHA256      accept only this certificate
        -token-file FILE         its token, if that is not in GOPLEX_TOKEN
        -map-path LOCAL=REMOTE   a folder's paths here and there; may be repeated
      """;

  private static final int MAX_TOKEN_BYTES = 1024;

  private RemoteFlags() {}

  /** The connector that the flags ask for; null if they ask for none. */
  static @Nullable RemoteConnector connector(GoFlags flags, Map<String, String> environment)
      throws GoFlags.UsageError {
    String remote = flags.text("remote");
    // These values are gopls's own, and ask for a shared gopls on this machine. The local daemon is
    // one, so they need no remote connection.
    if (remote == null || remote.equals("auto") || remote.contains(";") || remote.startsWith(":")) {
      for (String name : NAMES) {
        if (!name.equals("remote") && flags.text(name) != null) {
          throw new GoFlags.UsageError("-" + name + " needs -remote HOST:PORT");
        }
      }
      return null;
    }
    HostPort server = HostPort.parse(remote);
    if (server == null || server.port() == 0) {
      throw invalid("remote", remote, "it must be HOST:PORT, with an IPv6 host in brackets");
    }
    return new RemoteConnector(
        environment, server, fingerprint(flags), token(flags, environment), mappings(flags));
  }

  private static @Nullable String fingerprint(GoFlags flags) throws GoFlags.UsageError {
    // An empty value, as from an unset variable, must not turn the pin off.
    List<String> given = flags.all("fingerprint");
    if (given.isEmpty()) {
      return null;
    }
    String text = given.get(given.size() - 1);
    String fingerprint = Fingerprints.parse(text);
    if (fingerprint == null) {
      throw invalid("fingerprint", text, "it must be the 64 digits that \"goplex serve\" printed");
    }
    return fingerprint;
  }

  private static String token(GoFlags flags, Map<String, String> environment)
      throws GoFlags.UsageError {
    String file = flags.text("token-file");
    String token = environment.getOrDefault("GOPLEX_TOKEN", "");
    if (file != null) {
      try (InputStream in = new FileInputStream(file)) {
        token = new String(in.readNBytes(MAX_TOKEN_BYTES), UTF_8);
      } catch (IOException unreadable) {
        // The name is not repeated: it may be the token itself.
        throw new GoFlags.UsageError("-token-file must name a file that can be read");
      }
    }
    if (token.isBlank()) {
      throw new GoFlags.UsageError(
          "-remote needs the server's token, in -token-file FILE or GOPLEX_TOKEN;"
              + " \"goplex url --token\" prints it there. To use this machine, leave -remote out");
    }
    return token.trim();
  }

  private static List<RemotePreface.Mapping> mappings(GoFlags flags) throws GoFlags.UsageError {
    if (flags.all("map-path").size() > RemotePreface.MAX_MAPPINGS) {
      throw new GoFlags.UsageError(
          "-map-path may be given at most " + RemotePreface.MAX_MAPPINGS + " times");
    }
    List<RemotePreface.Mapping> mappings = new ArrayList<>();
    for (String pair : flags.all("map-path")) {
      int equals = pair.indexOf("=/");
      if (equals <= 0) {
        throw invalid("map-path", pair, "it must be LOCAL=REMOTE, where REMOTE is absolute");
      }
      Path local = Path.of(pair.substring(0, equals)).toAbsolutePath().normalize();
      Path remote = Path.of(pair.substring(equals + 1)).normalize();
      mappings.add(new RemotePreface.Mapping(local, remote));
      Path real = RealPaths.of(local);
      if (!real.equals(local)) {
        mappings.add(new RemotePreface.Mapping(real, remote));
      }
    }
    return mappings;
  }

  private static GoFlags.UsageError invalid(String name, String value, String rule) {
    return new GoFlags.UsageError(
        "invalid value \"" + value + "\" for flag -" + name + ": " + rule);
  }
}
