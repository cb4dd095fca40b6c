package dev.goplex.config;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.settings.SettingsPaths;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The files that hold settings, and where in each the Go parts are. */
enum SettingsFormat {
  VS_CODE("gopls", ".vscode/settings.json codesettings.json lspsettings.json"),
  ZED("lsp.gopls.initialization_options", ".zed/settings.json"),
  HELIX("language-server.gopls.config", ".helix/languages.toml"),
  VIM("gopls", ".vim/settings.json"),
  NEOCONF("lspconfig.gopls", ".neoconf.json"),
  NVIM("lsp.go.gopls", ".nvim.json .nvim.local.json"),
  NVIM_LANGUAGES("config.settings.gopls", ".nvim/languages.json"),
  GOPLEX("gopls", String.join(" ", SettingsPaths.PROJECT_FILES));

  /**
   * What may stand before a setting's name: gopls's own groups, and the wrappers that editors'
   * plug-ins use.
   */
  static final Set<String> GROUPS =
      Set.of(
          "gopls",
          "settings",
          "build",
          "formatting",
          "ui",
          "completion",
          "diagnostic",
          "documentation",
          "inlayhint",
          "navigation");

  private static final int MAX_CHARS = 16 << 10;

  private final String section;
  private final String fileNames;

  SettingsFormat(String section, String fileNames) {
    this.section = section;
    this.fileNames = fileNames;
  }

  /** The names of this format's files in a folder. Later files override earlier ones. */
  List<String> fileNames() {
    return List.of(fileNames.split(" ", -1));
  }

  /** A file's entries that concern Go, under the paths that goplex's own file gives them. */
  List<Entry> goParts(List<Entry> entries, Path folder) throws BrokenFile {
    List<Entry> parts = new ArrayList<>();
    if (this == VS_CODE) {
      addExtensionSettings(entries, parts);
    }
    List<String> prefix =
        Stream.concat(serverEntry(entries).stream(), Stream.of(section.split("\\.", -1))).toList();
    for (Entry fileEntry : entries) {
      if (this == GOPLEX
          && fileEntry.part(0).equals("profile")
          && fileEntry.part(2).equals("gopls")
          && fileEntry.path().size() > 3) {
        parts.add(
            goplsSetting(fileEntry.moved(3, List.of())).moved(0, fileEntry.path().subList(0, 2)));
      } else if (fileEntry.startsWith(prefix) && fileEntry.path().size() > prefix.size()) {
        parts.add(goplsSetting(fileEntry.moved(prefix.size(), List.of())));
      } else if (this == GOPLEX) {
        parts.add(fileEntry);
      }
    }
    for (Entry part : parts) {
      if (part.assignment().length() > MAX_CHARS) {
        throw new BrokenFile(
            Path.of(part.source()),
            part.line(),
            "a setting is longer than the limit of " + MAX_CHARS + " characters");
      }
    }
    return parts.stream().map(entry -> entry.with(expand(entry.value(), folder))).toList();
  }

  /**
   * The path of the server entry named gopls, in the one format that lists its servers; empty in
   * the others.
   */
  private List<String> serverEntry(List<Entry> entries) {
    if (this != NVIM_LANGUAGES) {
      return List.of();
    }
    Set<List<String>> named =
        entries.stream()
            .filter(
                fileEntry ->
                    !fileEntry.path().isEmpty()
                        && fileEntry.part(fileEntry.path().size() - 1).equals("name")
                        && fileEntry.value().asText().equals("gopls"))
            .map(fileEntry -> fileEntry.path().subList(0, fileEntry.path().size() - 1))
            .collect(toSet());
    return entries.stream()
        .filter(fileEntry -> fileEntry.path().contains("config"))
        .map(fileEntry -> fileEntry.path().subList(0, fileEntry.path().indexOf("config")))
        .filter(named::contains)
        .findFirst()
        .orElse(List.of("gopls"));
  }

  private static Entry goplsSetting(Entry entry) {
    int name = 0;
    while (name < entry.path().size() - 1 && GROUPS.contains(entry.part(name))) {
      name++;
    }
    List<String> path =
        new ArrayList<>(
            entry.part(name).equals("env") ? List.of("env") : List.of("gopls", entry.part(name)));
    if (name + 1 < entry.path().size()) {
      path.add(String.join(".", entry.path().subList(name + 1, entry.path().size())));
    }
    return entry.at(path);
  }

  /**
   * Converts the settings of VS Code's Go extension as the extension does when it passes them to
   * gopls. They are added first, so that gopls's own settings win.
   */
  private static void addExtensionSettings(List<Entry> entries, List<Entry> parts) {
    Entry flags = null;
    Entry tags = null;
    for (Entry fileEntry : entries) {
      flags =
          fileEntry.name().equals("go.buildFlags")
                  && !(fileEntry.value().isArray() && fileEntry.value().isEmpty())
              ? fileEntry
              : flags;
      tags = fileEntry.name().equals("go.buildTags") ? fileEntry : tags;
      if (fileEntry.startsWith(List.of("go", "toolsEnvVars")) && fileEntry.path().size() > 2) {
        parts.add(fileEntry.moved(2, List.of("env")));
      }
    }
    String names =
        tags == null
            ? ""
            : tags.value().isArray()
                ? tags.value().valueStream().map(JsonNode::asText).collect(joining(","))
                : tags.value().asText();
    if (tags != null
        && !names.isBlank()
        && (flags == null
            || (flags.value().isArray() && !flags.value().toString().contains("-tags")))) {
      ArrayNode all =
          flags == null ? JsonNodeFactory.instance.arrayNode() : flags.value().deepCopy();
      flags = tags.with(all.add("-tags=" + names.strip().replaceAll("[\\s,]+", ",")));
    }
    if (flags != null) {
      parts.add(flags.at(List.of("gopls", "buildFlags")));
    }
  }

  private static JsonNode expand(JsonNode value, Path folder) {
    if (value.isArray()) {
      return JsonNodeFactory.instance
          .arrayNode()
          .addAll(value.valueStream().map(element -> expand(element, folder)).toList());
    }
    return value.isTextual()
        ? TextNode.valueOf(
            value
                .asText()
                .replace("${workspaceFolder}", folder.toString())
                .replace("${workspaceRoot}", folder.toString())
                .replace("${workspaceFolderBasename}", String.valueOf(folder.getFileName())))
        : value;
  }
}
