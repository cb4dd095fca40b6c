package dev.goplex.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.settings.SettingsPaths;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A scratch home folder with a repository in it, and a reader of their settings. */
final class Disk {
  /** What a gopls has said of its settings, as format 1 stores it. */
  private static final String API =
      """
      {"format":1,"settings":{
        "buildFlags":{"type":"[]string","doc":"Flags of the build."},
        "directoryFilters":{"type":"[]string"},
        "local":{"type":"string"},
        "linkTarget":{"type":"string"},
        "staticcheck":{"type":"bool"},
        "maxFileCacheBytes":{"type":"int64"},
        "diagnosticsDelay":{"type":"time.Duration"},
        "hoverKind":{"type":"enum","values":["FullDocumentation","NoDocumentation"]},
        "analyses":{"type":"map[string]bool","keys":["nilness","shadow","unusedparams"]},
        "hints":{"type":"map[enum]bool","keys":["parameterNames","constantValues"]}}}
      """;

  final Path home;
  final Path repository;
  final StateFolder state;
  final GoplsApi api;
  private SettingsReader reader;

  Disk(Path scratch) {
    home = RealPaths.of(scratch).resolve("home");
    repository = home.resolve("work/repo");
    state = new StateFolder(home.resolve(".local/state/goplex"));
    write(".git/HEAD", "");
    write(state.derived("api", Fingerprint.ofFile(write("../../gopls", ""))).toString(), API);
    api = new GoplsApi(home.resolve("gopls"), state);
    reader = new SettingsReader(Map.of("HOME", home.toString()), api);
  }

  /** Forgets all that is not stored, as a new process would. */
  void restart(GoplsApi other) {
    reader = new SettingsReader(Map.of("HOME", home.toString()), other);
  }

  Path write(String file, String text) {
    return write(file, text.getBytes(UTF_8));
  }

  /** The file is named from the repository's top. */
  Path write(String file, byte[] content) {
    try {
      Path path = repository.resolve(file).normalize();
      Files.createDirectories(requireNonNull(path.getParent()));
      return Files.write(path, content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path user(String text) {
    return write(SettingsPaths.userFile(home).toString(), text);
  }

  Path project(String text) {
    return write(".goplex.toml", text);
  }

  Settings read() {
    return read(Map.of());
  }

  Settings read(Map<String, String> environment) {
    return reader.read(repository, BuildEnvironment.of(environment), environment);
  }

  Settings readIn(Path folder) {
    return reader.read(folder, BuildEnvironment.of(Map.of()), Map.of());
  }

  /** All that does not have its default, as {@code name = value} with single quotes. */
  List<String> given() {
    return given(read());
  }

  static List<String> given(Settings settings) {
    return settings.listing(null).stream()
        .filter(entry -> !entry.source().equals("default"))
        .map(entry -> entry.assignment().replace('"', '\''))
        .toList();
  }

  void trust() throws IOException {
    for (Risky risky : read().heldBack()) {
      new TrustStore(state).trust(risky);
    }
  }

  static JsonNode json(String singleQuoted) throws IOException {
    return StoredJson.MAPPER.readTree(singleQuoted.replace('\'', '"'));
  }
}
