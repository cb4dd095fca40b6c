package dev.goplex.config;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.settings.Option;
import dev.goplex.toolchain.BuildEnvironment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings of one client in one folder. */
public final class Settings {
  private static final String ENVIRONMENT = "environment";

  private final SettingsLayers layers;
  private final BuildEnvironment clientBuild;
  private final boolean ignoresClientSettings;

  /**
   * The entries that a client's own settings override, and those that override a client's. Within
   * each list, later entries win.
   */
  private final List<Entry> belowClient = new ArrayList<>();

  private final List<Entry> aboveClient = new ArrayList<>();
  private final Map<List<String>, Entry> effective = new LinkedHashMap<>();

  Settings(SettingsLayers layers, BuildEnvironment build, Map<String, String> options) {
    this.layers = layers;
    this.clientBuild = build;
    String merge = layers.userOption(Option.MERGE, options);
    ignoresClientSettings = merge.equals("project-only");
    List<Entry> user =
        layers.user.stream()
            .filter(entry -> !ignoresClientSettings || isReservedForUser(entry))
            .toList();
    if (merge.equals("user-first")) {
      Stream.of(layers.editorPreferences, layers.project, user).forEach(belowClient::addAll);
    } else {
      Stream.of(user, layers.editorPreferences).forEach(belowClient::addAll);
      aboveClient.addAll(layers.project);
    }
    applyProfile(Option.PROFILE.in(options));
    keepUsersToolsHidden();
    applyEnvironment(options);
    Stream.concat(belowClient.stream(), aboveClient.stream())
        .forEach(entry -> effective.put(entry.path(), entry));
  }

  /**
   * Every option and every other setting that is given, with where it came from; {@code goplsFlag}
   * is {@code -gopls}.
   */
  public Collection<Entry> listing(@Nullable String goplsFlag) {
    Map<String, Entry> all =
        new TreeMap<>(
            Comparator.comparing((String name) -> name.contains("."))
                .thenComparing(Comparator.naturalOrder()));
    Stream.of(Option.values())
        .forEach(
            option ->
                all.put(option.key(), Entry.of("default", option.defaultValue(), option.key())));
    // A proxy's address may hold a password.
    clientBuild
        .variables()
        .forEach(
            (name, value) ->
                all.put(
                    "env." + name,
                    Entry.of(ENVIRONMENT, value.replaceAll("//[^/@]*@", "//***@"), "env", name)));
    effective.values().stream()
        .filter(entry -> !entry.part(0).equals("env") || !entry.source().equals(ENVIRONMENT))
        .forEach(entry -> all.put(entry.name(), entry));
    if (goplsFlag != null) {
      all.put(Option.GOPLS_PATH.key(), Entry.of("flag", goplsFlag, Option.GOPLS_PATH.key()));
    }
    return all.values();
  }

  /** Broken files, refused entries and files that were not read. */
  public List<String> problems() {
    return layers.problems.stream().distinct().toList();
  }

  public List<Risky> heldBack() {
    return List.copyOf(layers.heldBack);
  }

  /** All that the user should hear of. */
  public List<String> notices() {
    return Stream.concat(problems().stream(), layers.heldBack.stream().map(Risky::notice)).toList();
  }

  /** Whether nothing that a client could notice differs. */
  public boolean isLike(Settings other) {
    return belowClient.equals(other.belowClient)
        && aboveClient.equals(other.aboveClient)
        && notices().equals(other.notices());
  }

  /** The files that were read. */
  public List<Path> files() {
    return List.copyOf(layers.files);
  }

  /** goplex's options, as the variables that {@link Option#in} reads. */
  public Map<String, String> options() {
    return optionsOf(effective.values().stream());
  }

  private static Map<String, String> optionsOf(Stream<Entry> entries) {
    Map<List<String>, Entry> last = new LinkedHashMap<>();
    entries.forEach(entry -> last.put(entry.path(), entry));
    Map<String, String> options = new TreeMap<>();
    for (Entry entry : last.values()) {
      Option option = Validation.option(entry.part(0)).orElse(null);
      if (option != null && entry.path().size() == 1) {
        options.merge(option.variable(), entry.value().asText(), (some, more) -> some + "," + more);
      } else if (option != null && !entry.value().asBoolean()) {
        options.merge(option.variable(), entry.part(1), (some, more) -> some + "," + more);
      }
    }
    return options;
  }

  /** The client's build environment, before these settings. */
  public BuildEnvironment clientBuild() {
    return clientBuild;
  }

  public BuildEnvironment build() {
    Map<String, String> variables = new TreeMap<>(clientBuild.variables());
    effective.values().stream()
        .filter(entry -> entry.part(0).equals("env"))
        .forEach(entry -> variables.put(entry.part(1), entry.value().asText()));
    Path go = variables.containsKey("PATH") ? BuildEnvironment.findGo(variables) : null;
    return new BuildEnvironment(go == null ? clientBuild.go() : go, variables);
  }

  /**
   * gopls's settings for a client that has none of its own. They leave out {@code env}, which comes
   * from {@link #build}.
   */
  public ObjectNode gopls() {
    ObjectNode settings = JsonNodeFactory.instance.objectNode();
    effective.values().stream()
        .filter(entry -> entry.part(0).equals("gopls"))
        .forEach(entry -> put(settings, entry));
    return settings;
  }

  /** Whether these settings change anything about an editor's own gopls settings. */
  public boolean shapesEditors() {
    return ignoresClientSettings
        || effective.keySet().stream()
            .anyMatch(path -> path.get(0).equals("gopls") || path.get(0).equals("env"));
  }

  /** Whether an editor's own settings count. */
  public boolean heedsEditors() {
    return !ignoresClientSettings;
  }

  /**
   * gopls's settings for an editor whose own settings are {@code own}, where later elements win.
   */
  public ObjectNode gopls(List<JsonNode> own) {
    ObjectNode settings = JsonNodeFactory.instance.objectNode();
    belowClient.forEach(entry -> put(settings, entry));
    for (JsonNode layer : ignoresClientSettings ? List.<JsonNode>of() : own) {
      layer.forEachEntry(
          (dotted, value) -> {
            String name = dotted.substring(dotted.lastIndexOf('.') + 1);
            if (value instanceof ObjectNode table
                && settings.get(name) instanceof ObjectNode earlier) {
              earlier.setAll(table);
            } else if (!value.isNull()) {
              settings.set(
                  name,
                  name.equals("buildFlags") && overrulesTags()
                      ? withoutTags(value)
                      : value.deepCopy());
            }
          });
    }
    aboveClient.forEach(entry -> put(settings, entry));
    return settings;
  }

  private void applyProfile(String name) {
    List<String> prefix = List.of("profile", name);
    List<Entry> chosen =
        Stream.concat(belowClient.stream(), aboveClient.stream())
            .filter(entry -> entry.startsWith(prefix))
            .map(entry -> entry.moved(2, List.of()))
            .toList();
    if (chosen.isEmpty() && !name.equals(Option.PROFILE.defaultValue())) {
      List<String> names =
          Stream.concat(belowClient.stream(), aboveClient.stream())
              .filter(entry -> entry.part(0).equals("profile"))
              .map(entry -> entry.part(1))
              .toList();
      layers.problems.add(
          "GOPLEX_PROFILE is \"%.100s\", but no file sets anything in that profile%s"
              .formatted(name, NameSuggester.suggest(name, names)));
    }
    Stream.of(belowClient, aboveClient)
        .forEach(
            side ->
                side.removeIf(
                    entry -> entry.part(0).equals("profile") || entry.name().equals("root")));
    aboveClient.addAll(chosen);
  }

  /**
   * Keeps the tools that the user hides hidden. A project may hide more tools, but showing one
   * again would widen what agents can do.
   */
  private void keepUsersToolsHidden() {
    String key = Option.TOOLS.key();
    List<Entry> all =
        Stream.concat(belowClient.stream(), aboveClient.stream())
            .filter(entry -> entry.part(0).equals(key))
            .toList();
    List<Entry> users =
        all.stream()
            .filter(
                entry -> layers.user.stream().anyMatch(own -> own.source().equals(entry.source())))
            .toList();
    if (users.isEmpty() || users.size() == all.size()) {
      return;
    }
    String hidden =
        Stream.of(users, all)
            .flatMap(
                entries ->
                    Stream.of(Option.TOOLS.in(optionsOf(entries.stream())).split("[,\\s]+", -1)))
            .filter(tool -> !tool.isEmpty())
            .distinct()
            .collect(joining(","));
    Stream.of(belowClient, aboveClient).forEach(side -> side.removeAll(all));
    aboveClient.add(
        Entry.of(
            all.stream().map(Entry::origin).distinct().collect(joining(" and ")), hidden, key));
  }

  /**
   * Lets the client's environment override the files. A variable that no file sets needs no entry,
   * because the client's build environment already has it.
   */
  private void applyEnvironment(Map<String, String> options) {
    Set<String> inFiles =
        Stream.concat(belowClient.stream(), aboveClient.stream()).map(Entry::name).collect(toSet());
    clientBuild
        .variables()
        .forEach(
            (name, value) -> {
              if (inFiles.contains("env." + name)) {
                aboveClient.add(Entry.of(ENVIRONMENT, value, "env", name));
              }
            });
    if (clientBuild.variables().getOrDefault("GOFLAGS", "").contains("-tags=")) {
      // The go command would let a flag win over GOFLAGS.
      Stream.of(belowClient, aboveClient).forEach(side -> side.replaceAll(Settings::withoutTags));
    } else if (overrulesTags()) {
      belowClient.replaceAll(Settings::withoutTags);
    }
    for (Option option : Option.values()) {
      if (!options.getOrDefault(option.variable(), "").isEmpty()) {
        Stream.of(belowClient, aboveClient)
            .forEach(side -> side.removeIf(entry -> entry.part(0).equals(option.key())));
        aboveClient.add(Entry.of(ENVIRONMENT, option.in(options), option.key()));
      }
    }
  }

  /**
   * Whether an overriding layer sets build tags in GOFLAGS. The go command would let a lower
   * layer's {@code -tags} flag win over those, so that flag must be dropped.
   */
  private boolean overrulesTags() {
    return aboveClient.stream()
        .filter(entry -> entry.name().equals("env.GOFLAGS"))
        .reduce((earlier, later) -> later)
        .filter(entry -> entry.value().asText().contains("-tags="))
        .isPresent();
  }

  private static Entry withoutTags(Entry entry) {
    return entry.name().equals("gopls.buildFlags") ? entry.with(withoutTags(entry.value())) : entry;
  }

  private static JsonNode withoutTags(JsonNode flags) {
    ArrayNode kept = JsonNodeFactory.instance.arrayNode();
    for (int i = 0; i < flags.size(); i++) {
      String flag = flags.path(i).asText();
      if (flag.matches("--?tags")) {
        i++;
      } else if (!flag.matches("--?tags=.*")) {
        kept.add(flag);
      }
    }
    return kept;
  }

  private static boolean isReservedForUser(Entry entry) {
    return entry.part(0).equals("trust")
        || Validation.option(entry.name())
            .filter(option -> option.reach() != Option.Reach.ANY_FILE)
            .isPresent();
  }

  private static void put(ObjectNode settings, Entry entry) {
    List<String> path =
        entry.part(0).equals("gopls")
            ? entry.path().subList(1, entry.path().size())
            : entry.part(0).equals("env") ? entry.path() : List.of();
    if (path.size() == 1) {
      settings.set(path.get(0), entry.value());
    } else if (path.size() == 2) {
      (settings.get(path.get(0)) instanceof ObjectNode table
              ? table
              : settings.putObject(path.get(0)))
          .set(path.get(1), entry.value());
    }
  }
}
