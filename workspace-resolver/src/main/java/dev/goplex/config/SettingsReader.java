package dev.goplex.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.platform.Platform;
import dev.goplex.settings.Option;
import dev.goplex.settings.SettingsPaths;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads the settings of a folder afresh at each call, so that a change counts at once. Any thread
 * may use it.
 */
public final class SettingsReader {
  /**
   * The gopls settings that a team shares. From an editor's project file, only these override what
   * another editor has chosen for itself.
   */
  private static final Set<String> TEAM_SETTINGS =
      Set.of(
          "buildFlags",
          "directoryFilters",
          "templateExtensions",
          "expandWorkspaceToModule",
          "standaloneTags",
          "workspaceFiles",
          "analyses",
          "staticcheck",
          "local",
          "gofumpt");

  private record Found(Path file, SettingsFormat format, ParsedFiles.Parsed parsed) {}

  private final Path home;
  private final ParsedFiles files;
  private final TrustStore trust;
  private final Validation forUser;
  private final Validation forProject;

  /** {@code environment} tells the home and state folders. */
  public SettingsReader(Map<String, String> environment, GoplsApi api) {
    StateFolder state = StateFolder.of(environment);
    home = RealPaths.of(StateFolder.home(environment));
    files = new ParsedFiles(state);
    trust = new TrustStore(state);
    forUser = new Validation(api, home, true);
    forProject = new Validation(api, home, false);
  }

  /**
   * The settings in a real folder, for a client with this build environment and these {@code
   * GOPLEX_*} variables.
   */
  public Settings read(Path folder, BuildEnvironment build, Map<String, String> options) {
    SettingsLayers layers = new SettingsLayers();
    Path userFile = SettingsPaths.userFile(home);
    if (userFile.toFile().isFile()) {
      ParsedFiles.Parsed parsed = files.read(userFile, home, SettingsFormat.GOPLEX, forUser);
      layers.user.addAll(parsed.entries());
      layers.problems.addAll(parsed.problems());
      layers.files.add(userFile);
    } else {
      files.forget(userFile);
    }
    if (!layers.userOption(Option.MERGE, options).equals("user-only")) {
      List<Found> found = walk(folder, layers);
      found.stream()
          .sorted(Comparator.comparing(one -> one.format == SettingsFormat.GOPLEX))
          .forEach(one -> add(one, layers));
    }
    return new Settings(layers, build, options);
  }

  /** A project's files, from the top down. */
  private List<Found> walk(Path start, SettingsLayers layers) {
    List<Found> all = new ArrayList<>();
    for (Path folder : SettingsPaths.walkUp(start, home)) {
      List<Found> here = new ArrayList<>();
      for (SettingsFormat format : SettingsFormat.values()) {
        for (String name : format.fileNames()) {
          Path file = folder.resolve(name);
          if (!file.toFile().isFile()) {
            files.forget(file);
          } else if (isAboveRepository(folder, start) && belongsToAnotherUser(file)) {
            layers.problems.add(
                file
                    + ": not read, because it lies above the repository and belongs to another user");
          } else {
            here.add(new Found(file, format, files.read(file, folder, format, forProject)));
          }
        }
      }
      all.addAll(0, here);
      if (here.stream()
          .flatMap(one -> one.parsed.entries().stream())
          .anyMatch(entry -> entry.name().equals("root") && entry.value().asBoolean())) {
        break;
      }
    }
    return all;
  }

  private void add(Found found, SettingsLayers layers) {
    List<Entry> entries = found.parsed.entries();
    List<Entry> needingTrust = found.parsed.needingTrust();
    Risky risky =
        new Risky(
            found.file,
            needingTrust,
            !needingTrust.isEmpty() && matches(layers, "trust.deny", found.file));
    if (needingTrust.stream().anyMatch(entries::contains)
        && (risky.denied()
            || !(matches(layers, "trust.allow", found.file) || trust.trusts(risky)))) {
      layers.heldBack.add(risky);
      entries =
          entries.stream()
              .flatMap(entry -> SettingsAllowedWithoutTrust.partOf(entry).stream())
              .toList();
    }
    for (Entry entry : entries) {
      boolean isPreference =
          found.format != SettingsFormat.GOPLEX
              && entry.part(0).equals("gopls")
              && !TEAM_SETTINGS.contains(entry.part(1));
      (isPreference ? layers.editorPreferences : layers.project).add(entry);
    }
    layers.problems.addAll(found.parsed.problems());
    layers.files.add(found.file);
  }

  /**
   * Whether one of the user's patterns matches a file or a folder above it. An invalid {@code deny}
   * pattern matches every file.
   */
  private boolean matches(SettingsLayers layers, String list, Path file) {
    for (Entry entry : layers.user.stream().filter(one -> one.name().equals(list)).toList()) {
      for (JsonNode pattern : entry.value()) {
        try {
          String text = pattern.asText().replaceFirst("(?<=.)/+$", "");
          if (!text.matches("~|(~/|/|\\*\\*).*")) {
            throw new IllegalArgumentException("not absolute");
          }
          Path glob =
              RealPaths.of(
                  text.startsWith("~")
                      ? home.resolve(text.replaceFirst("^~/*", ""))
                      : Path.of("/").resolve(text));
          if (file.startsWith(glob)) {
            return true;
          }
          PathMatcher matcher = file.getFileSystem().getPathMatcher("glob:" + glob);
          if (Stream.iterate(file, Objects::nonNull, Path::getParent).anyMatch(matcher::matches)) {
            return true;
          }
        } catch (IllegalArgumentException badPattern) {
          layers.problems.add(
              entry.problem(
                  "holds " + pattern + ", which is no path pattern that starts with /, ~/ or **"));
          if (list.endsWith("deny")) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /**
   * Whether a folder lies above the repository of {@code start}, or above {@code start} if there is
   * none. A {@code .git} that another user has put above one of our folders, as in /tmp, does not
   * count as a repository.
   */
  private boolean isAboveRepository(Path folder, Path start) {
    Repository repository = Repository.of(start);
    boolean real =
        repository != null
            && (!belongsToAnotherUser(repository.top().resolve(".git"))
                || belongsToAnotherUser(start));
    return !folder.startsWith(real ? requireNonNull(repository).top() : start);
  }

  /**
   * Whether another user owns a file. A symbolic link's owner counts as well as its target's,
   * because another user could point a link at a file of ours.
   */
  private boolean belongsToAnotherUser(Path file) {
    try {
      UserPrincipal user =
          Files.getOwner(Objects.requireNonNullElse(Platform.current().proc("self"), home));
      return !Files.getOwner(file).equals(user)
          || !Files.getOwner(file, LinkOption.NOFOLLOW_LINKS).equals(user);
    } catch (IOException unknown) {
      return true;
    }
  }
}
