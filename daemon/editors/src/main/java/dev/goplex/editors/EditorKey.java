package dev.goplex.editors;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.client.ClientContext;
import dev.goplex.config.Settings;
import dev.goplex.rpc.Json;
import dev.goplex.session.GoplsMessages;
import dev.goplex.settings.Option;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * What shapes an editor's answers, apart from its documents. Editors with equal keys share a
 * session.
 *
 * @param build the client's environment, under the {@code env} of its options
 * @param options its {@code initializationOptions}, without {@code env}
 * @param folders the URIs of its folders, in its own spelling
 * @param configuration its answers to {@code workspace/configuration} by folder, and under "" for
 *     none
 */
public record EditorKey(
    BuildEnvironment build,
    String watcher,
    JsonNode capabilities,
    JsonNode options,
    List<String> folders,
    Map<String, JsonNode> configuration) {
  /**
   * The setting that makes gopls report each pass of diagnostics, which tells when it has settled.
   */
  private static final String PASSES = "verboseWorkDoneProgress";

  /**
   * {@code gopls -remote} sends all of {@code go env}. These differ in each run, and set nothing.
   */
  private static final Set<String> NOT_SETTABLE = Set.of("GOGCCFLAGS", "GOMOD");

  /** The key of an editor with these parameters of {@code initialize}. */
  public static EditorKey of(
      ClientContext client,
      JsonNode initialize,
      List<String> folders,
      Map<String, JsonNode> configuration) {
    ObjectNode options =
        initialize.get("initializationOptions") instanceof ObjectNode given
            ? given.deepCopy()
            : Json.object();
    Map<String, String> variables = new TreeMap<>(client.build().variables());
    take(options, "env").forEachEntry((name, value) -> variables.put(name, value.asText()));
    variables.keySet().removeAll(NOT_SETTABLE);
    // This is all that gopls does with an editor's name, so editors of other names can share.
    if (initialize.at("/clientInfo/name").asText().matches("Visual Studio Code( - Insiders)?")) {
      options.putIfAbsent("subdirWatchPatterns", TextNode.valueOf("on"));
    }
    return new EditorKey(
        new BuildEnvironment(client.build().go(), variables),
        Option.WATCHER.in(client.options()),
        initialize.get("capabilities") instanceof ObjectNode declared ? declared : Json.object(),
        options,
        List.copyOf(folders),
        Map.copyOf(configuration));
  }

  /**
   * This key under the settings of its folders. They reach gopls as configuration, which it applies
   * over the options and for each folder apart.
   *
   * @param settings by folder, and under "" those of the first
   */
  public EditorKey under(Map<String, Settings> settings) {
    Settings first = requireNonNull(settings.get(""));
    String chosenWatcher = Option.WATCHER.in(first.options());
    if (settings.values().stream().noneMatch(Settings::shapesEditors)) {
      return new EditorKey(build, chosenWatcher, capabilities, options, folders, configuration);
    }
    // What the options added to the client's environment is one of the editor's own settings.
    Map<String, String> variables = first.clientBuild().variables();
    Map<String, String> added = new TreeMap<>(build.variables());
    added.entrySet().removeIf(variables.entrySet()::contains);
    Map<String, JsonNode> layered = new HashMap<>();
    settings.forEach(
        (folder, theirs) ->
            layered.put(
                folder,
                theirs.gopls(
                    List.of(
                        options,
                        Json.object("env", added),
                        configuration.getOrDefault(folder, MissingNode.getInstance())))));
    ObjectNode declared = capabilities.deepCopy();
    (declared.get("workspace") instanceof ObjectNode given
            ? given
            : declared.putObject("workspace"))
        .put("configuration", true);
    return new EditorKey(
        new BuildEnvironment(
            first.build().go(), first.heedsEditors() ? build.variables() : variables),
        chosenWatcher,
        declared,
        first.heedsEditors() ? options : Json.object(),
        folders,
        Map.copyOf(layered));
  }

  /**
   * This key with a whole environment. gopls cannot unset the daemon's variables, so they are
   * emptied.
   */
  EditorKey in(Map<String, String> environment) {
    Map<String, String> variables = new TreeMap<>();
    System.getenv().keySet().stream()
        .filter(name -> !BuildEnvironment.isBuildVariable(name))
        .forEach(name -> variables.put(name, ""));
    variables.putAll(environment);
    variables.keySet().removeIf(BuildEnvironment::isBuildVariable);
    variables.putAll(build.variables());
    variables.put("PATH", environment.getOrDefault("PATH", ""));
    variables.remove("PWD");
    return new EditorKey(
        new BuildEnvironment(build.go(), variables),
        watcher,
        capabilities,
        options,
        folders,
        configuration);
  }

  /** The key for gopls's answer to {@code initialize}, which heeds only the options. */
  public EditorKey forGreeting() {
    ObjectNode merged = options.deepCopy();
    merged.setAll((ObjectNode) settingsFor(""));
    take(merged, "env");
    return new EditorKey(build, watcher, capabilities, merged, List.of(), Map.of());
  }

  List<Path> roots() {
    return folders.stream().map(FileUris::toPath).filter(Objects::nonNull).toList();
  }

  /** The parameters of {@code initialize} for gopls. */
  ObjectNode initialize(boolean backdated) {
    ObjectNode declared = capabilities.deepCopy();
    ObjectNode window =
        declared.get("window") instanceof ObjectNode given ? given : declared.putObject("window");
    window.put("workDoneProgress", true);
    ObjectNode settings = options.deepCopy();
    take(settings, PASSES);
    settings.setAll(Json.object(PASSES, true, "env", GoplsMessages.environment(build, backdated)));
    return Json.object(
        "clientInfo",
        Json.object("name", "goplex"),
        "capabilities",
        declared,
        "initializationOptions",
        settings,
        "workspaceFolders",
        workspaceFolders());
  }

  JsonNode workspaceFolders() {
    return Json.array(roots().stream().map(GoplsMessages::folder).toList());
  }

  /** The answer to gopls's {@code workspace/configuration} for a folder, before it is sealed. */
  JsonNode settingsFor(String scopeUri) {
    Path scope = FileUris.toPath(scopeUri);
    String known =
        folders.stream()
            .filter(uri -> scope != null && scope.equals(FileUris.toPath(uri)))
            .findFirst()
            .orElse("");
    ObjectNode settings =
        configuration.get(known) instanceof ObjectNode given ? given.deepCopy() : Json.object();
    take(settings, PASSES);
    return settings;
  }

  /** One of gopls's settings as it holds for a file: its folder's, or else the option. */
  public JsonNode setting(Path file, String name) {
    String scope =
        roots().stream()
            .filter(file::startsWith)
            .max(Comparator.comparingInt(Path::getNameCount))
            .map(FileUris::of)
            .orElse("");
    JsonNode configured = take((ObjectNode) settingsFor(scope), name);
    return configured.isMissingNode() ? take(options.deepCopy(), name) : configured;
  }

  /**
   * Whether gopls offers a scan for vulnerabilities when go.mod is saved, and keeps its findings.
   */
  public boolean promptsForVulncheck() {
    return roots().stream()
        .anyMatch(root -> setting(root, "vulncheck").asText().equalsIgnoreCase("Prompt"));
  }

  boolean watchesFiles() {
    return capabilities.at("/workspace/didChangeWatchedFiles/dynamicRegistration").asBoolean();
  }

  boolean takesProgress() {
    return capabilities.at("/window/workDoneProgress").asBoolean();
  }

  /** Whether the editor itself has asked to hear of passes. */
  boolean wantsPasses() {
    return options.path(PASSES).asBoolean()
        || configuration.values().stream().anyMatch(settings -> settings.path(PASSES).asBoolean());
  }

  /** Removes a setting and returns it. gopls reads only the last part of a dotted name. */
  private static JsonNode take(ObjectNode settings, String name) {
    JsonNode taken = MissingNode.getInstance();
    for (Map.Entry<String, JsonNode> setting : List.copyOf(settings.properties())) {
      if (setting.getKey().equals(name) || setting.getKey().endsWith("." + name)) {
        taken = settings.remove(setting.getKey());
      }
    }
    return taken;
  }
}
