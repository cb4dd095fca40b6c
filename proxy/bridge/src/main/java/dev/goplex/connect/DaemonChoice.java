package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.settings.Option;
import dev.goplex.settings.SettingsPaths;
import dev.goplex.state.Installation;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * The settings that a bridge needs itself: which daemon serves a folder, and the toolset. Parsing
 * settings files would cost a bridge too much memory. So if a file contains the name of one of
 * these options, the bridge runs {@code goplex locate} to parse the files, and caches the answer.
 *
 * @param gopls empty if no setting names one
 */
public record DaemonChoice(String scope, String gopls, String toolset) {
  private static final long FORMAT = 1;
  private static final int MAX_BYTES = (2 << 20) + 1;

  /** The choice that these {@code GOPLEX_*} variables make. */
  public static DaemonChoice of(Map<String, String> options) {
    return new DaemonChoice(
        Option.SCOPE.in(options), Option.GOPLS_PATH.in(options), Option.TOOLSET.in(options));
  }

  static DaemonChoice in(Path folder, Map<String, String> environment) throws IOException {
    Path home = RealPaths.of(StateFolder.home(environment));
    StringBuilder inputs = new StringBuilder();
    append(SettingsPaths.userFile(home).toFile(), inputs);
    for (Path above : SettingsPaths.walkUp(folder, home)) {
      for (String name : SettingsPaths.PROJECT_FILES) {
        append(new File(above.toFile(), name), inputs);
      }
    }
    if (inputs.indexOf(Option.SCOPE.key()) < 0
        && inputs.indexOf(Option.GOPLS_PATH.key()) < 0
        && inputs.indexOf(Option.TOOLSET.key()) < 0) {
      return of(environment);
    }
    StateFolder state = StateFolder.of(environment);
    append(state.trust().toFile(), inputs);
    inputs.append(Installation.running().home());
    for (Option option :
        List.of(Option.SCOPE, Option.GOPLS_PATH, Option.TOOLSET, Option.PROFILE, Option.MERGE)) {
      inputs.append('\n').append(option.in(environment));
    }
    Path cacheFile = state.derived("choice", inputs.toString());
    try {
      return decode(Files.readAllBytes(cacheFile));
    } catch (IOException notCached) {
      return locate(folder, cacheFile, state);
    }
  }

  public byte[] encode() {
    return PlainJson.bytes(
        PlainJson.of("format", FORMAT, "scope", scope, "gopls", gopls, "toolset", toolset));
  }

  private static DaemonChoice decode(byte[] json) throws IOException {
    Map<String, Object> choice = PlainJson.object(PlainJson.parse(json));
    if (!Long.valueOf(FORMAT).equals(choice.get("format"))) {
      throw new IOException("another format");
    }
    return new DaemonChoice(
        PlainJson.text(choice.get("scope")),
        PlainJson.text(choice.get("gopls")),
        PlainJson.text(choice.getOrDefault("toolset", "full")));
  }

  private static DaemonChoice locate(Path folder, Path cacheFile, StateFolder state)
      throws IOException {
    Process process =
        Installation.running().command("locate", List.of(folder.toString()), state).start();
    byte[] answer = process.getInputStream().readAllBytes();
    if (answer.length == 0) {
      throw new IOException(
          "cannot read the settings: "
              + new String(process.getErrorStream().readAllBytes(), UTF_8).trim());
    }
    try {
      PrivateFiles.publish(cacheFile, answer);
    } catch (IOException diskFull) {
      // The next bridge asks again.
    }
    return decode(answer);
  }

  /** Zero bytes are dropped, so that words are found in UTF-16 too. */
  private static void append(File file, StringBuilder inputs) {
    if (file.isFile()) {
      try (InputStream in = new FileInputStream(file)) {
        inputs
            .append(file)
            .append('\n')
            .append(new String(in.readNBytes(MAX_BYTES), ISO_8859_1).replace("\0", ""));
      } catch (IOException unreadable) {
        // The daemon reports it.
      }
    }
  }
}
