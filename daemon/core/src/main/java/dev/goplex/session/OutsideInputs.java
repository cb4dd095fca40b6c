package dev.goplex.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.state.Fingerprint;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.GoEnv;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The files outside a workspace that decide its build. They are too scattered to watch. */
public final class OutsideInputs {
  private OutsideInputs() {}

  /** Text that changes when the go binary or {@code go env -w} does. Blocks. */
  public static String fingerprint(BuildEnvironment build) {
    Path go = build.go();
    Path envFile = GoEnv.file(build.variables());
    // The content is used, because two quick writes of the same length can leave the same metadata.
    String settings;
    try {
      settings =
          envFile != null && envFile.toFile().isFile() ? Files.readString(envFile, ISO_8859_1) : "";
    } catch (IOException unreadable) {
      settings = "";
    }
    return (go == null ? "" : Fingerprint.ofFile(go)) + "\n" + Fingerprint.of(settings);
  }
}
