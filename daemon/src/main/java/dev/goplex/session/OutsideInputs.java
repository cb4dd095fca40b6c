package dev.goplex.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.platform.Platform;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files outside a workspace that decide its build. They are too scattered to watch. */
public final class OutsideInputs {
  private OutsideInputs() {}

  /** Text that changes when the go binary or {@code go env -w} does. Blocks. */
  public static String fingerprint(BuildEnvironment build) {
    Path go = build.go();
    Path envFile = envFile(build);
    // The content, because two quick writes of one length can leave the same metadata.
    String settings;
    try {
      settings = envFile.toFile().isFile() ? Files.readString(envFile, ISO_8859_1) : "";
    } catch (IOException unreadable) {
      settings = "";
    }
    return (go == null ? "" : Fingerprint.ofFile(go)) + "\n" + Fingerprint.of(settings);
  }

  private static Path envFile(BuildEnvironment build) {
    String named = build.variables().get("GOENV");
    if (named != null) {
      return Path.of(named);
    }
    Path home = StateFolder.home(System.getenv());
    return home.resolve(
        switch (Platform.current()) {
          case WINDOWS -> "AppData/Roaming/go/env";
          case MAC -> "Library/Application Support/go/env";
          case LINUX, GENERIC -> ".config/go/env";
        });
  }
}
