package dev.goplex.setup;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import dev.goplex.platform.Platform;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One client's file, of the user or of a project. The messages of its exceptions name the cause,
 * and leave naming the file to the caller.
 *
 * @param bin what goes before the name of a goplex command: a folder with its slash, or nothing
 * @param parts those that the client keeps in this file
 */
public record ClientFile(Client client, Path path, Path backup, String bin, Set<Part> parts) {
  /** A planned change. {@code before} or {@code after} is null if the file does not exist then. */
  public static final class Change {
    private final byte @Nullable [] before;
    private final byte @Nullable [] after;
    private final boolean undoesSetup;

    private final boolean keepsBackup;

    private Change(
        byte @Nullable [] before,
        byte @Nullable [] after,
        boolean undoesSetup,
        boolean keepsBackup) {
      this.keepsBackup = keepsBackup;
      this.before = before;
      this.after = after;
      this.undoesSetup = undoesSetup;
    }

    public boolean isNone() {
      return Arrays.equals(before, after);
    }

    public boolean makesBackup() {
      return before != null && !undoesSetup && !keepsBackup;
    }

    /**
     * The removed and added lines, prefixed with a minus or a plus. Unchanged lines are left out,
     * because they may hold secrets.
     */
    public List<String> difference() throws IOException {
      List<String> lines = new ArrayList<>();
      for (AbstractDelta<String> delta : DiffUtils.diff(lines(before), lines(after)).getDeltas()) {
        delta.getSource().getLines().forEach(line -> lines.add("- " + line));
        delta.getTarget().getLines().forEach(line -> lines.add("+ " + line));
      }
      return lines;
    }

    private static List<String> lines(byte @Nullable [] bytes) throws IOException {
      return bytes == null ? List.of() : Encoding.of(bytes).decode(bytes).lines().toList();
    }
  }

  /**
   * The user's files, starting with the one that lists the servers. Commands in them get full
   * paths, because a client's PATH often differs from the shell's.
   */
  public static List<ClientFile> ofUser(Client client, Map<String, String> environment) {
    String bin = CommandPaths.installed(environment);
    VsCodeStarter starter = new VsCodeStarter(environment);
    return grouped(
        client.files(client.userFile(environment), client.userFolder(environment)),
        (file, parts) ->
            new ClientFile(
                client,
                file,
                isPlugin(file)
                    ? backupInState(client, file, environment)
                    : file.resolveSibling(file.getFileName() + ".before-goplex"),
                client == Client.VSCODE && parts.contains(Part.LSP) && starter.canBeBuilt()
                    ? CommandPaths.prefix(starter.folder())
                    : bin,
                parts));
  }

  /**
   * A project's files. They are shared with other people, so commands in them get no path, and
   * their backups are kept outside the project.
   */
  public static List<ClientFile> ofProject(
      Client client, Path project, Map<String, String> environment) {
    return grouped(
        client.files(client.projectFile(project), client.projectFolder(project)),
        (file, parts) ->
            new ClientFile(client, file, backupInState(client, file, environment), "", parts));
  }

  private static List<ClientFile> grouped(
      Map<Part, Path> files, BiFunction<Path, Set<Part>, ClientFile> make) {
    Map<Path, Set<Part>> byFile = new LinkedHashMap<>();
    files.forEach(
        (part, file) ->
            byFile.computeIfAbsent(file, first -> EnumSet.noneOf(Part.class)).add(part));
    return byFile.entrySet().stream()
        .map(file -> make.apply(file.getKey(), file.getValue()))
        .toList();
  }

  private static Path backupInState(Client client, Path file, Map<String, String> environment) {
    String name = client.word() + "-" + Long.toHexString(Fingerprint.of(file.toString()));
    return StateFolder.of(environment).root().resolve("backups").resolve(name);
  }

  private static boolean isPlugin(Path file) {
    return file.endsWith(".claude-plugin/plugin.json");
  }

  /** The folder that clients open: the repository's top, else the workspace, else this one. */
  public static Path projectOf(Path folder, Map<String, String> environment) {
    Repository repository = Repository.of(folder);
    if (repository != null
        && !repository.top().equals(RealPaths.of(StateFolder.home(environment)))) {
      return repository.top();
    }
    Workspace workspace = new WorkspaceFinder(environment).enclosing(folder);
    return workspace == null ? folder : workspace.root();
  }

  public List<Server> servers() throws IOException {
    return parts.contains(Part.TOOLS) ? Server.in(parse(read(path)), client) : List.of();
  }

  /** The parts that the file contains now. */
  public Set<Part> present(AllowRules rules) throws IOException {
    ConfigText config = parse(read(path));
    return parts.stream()
        .filter(part -> section(part, rules).isIn(config))
        .collect(Collectors.toSet());
  }

  public Change planSetup(Set<Part> wanted, AllowRules rules) throws IOException {
    if (client != Client.CODEX && bin.matches("(?s).*(\\$|\\{(env|file):).*")) {
      throw new IOException(
          "the client would take part of "
              + bin
              + " for a variable; install goplex under another --prefix");
    }
    byte[] before = read(path);
    ConfigText now = parse(before);
    ConfigText after = setUp(now, sections(wanted, rules));
    // A later run must not replace the backup of what the first one found.
    boolean again = has(now, sections(parts, rules)) && Files.exists(backup);
    return new Change(
        before, before == null && after.text().isEmpty() ? null : after.bytes(), false, again);
  }

  /**
   * Plans a removal. If nothing but goplex's parts has changed since setup, the file is restored to
   * what it was before. Otherwise those parts are cut out.
   */
  public Change planRemoval(Set<Part> unwanted, AllowRules rules) throws IOException {
    byte[] before = read(path);
    ConfigText now = parse(before);
    List<Section> toRemove =
        sections(unwanted, rules).stream().filter(section -> section.isIn(now)).toList();
    if (toRemove.isEmpty()) {
      return new Change(before, before, false, false);
    }
    ConfigText empty = parse(null);
    ConfigText earlier = backedUp();
    if (earlier != null && !has(earlier, toRemove) && differsOnlyIn(earlier, now, toRemove)) {
      return new Change(before, earlier.bytes(), true, false);
    }
    if (differsOnlyIn(empty, now, toRemove)) {
      return new Change(before, null, true, false);
    }
    ConfigText after = remove(now, earlier == null ? empty : earlier, toRemove);
    return new Change(
        before, after.bytes(), false, earlier != null && has(after, sections(parts, rules)));
  }

  public void apply(Change change) throws IOException {
    Path target = UserFiles.target(path);
    if (change.before != null && !Files.isWritable(target)) {
      throw new IOException("it is read-only");
    }
    try {
      if (change.before != null && change.makesBackup()) {
        PrivateFiles.publish(backup, change.before);
      }
      if (!Arrays.equals(read(path), change.before)) {
        throw new IOException("another program has just changed it");
      }
      if (change.after == null) {
        Files.delete(target);
        if (isPlugin(path)) {
          // Each is deleted only if it is empty.
          Stream.of(path.getParent(), path.resolve("../..").normalize())
              .forEach(folder -> folder.toFile().delete());
        }
      } else {
        UserFiles.replace(target, change.after);
      }
      if (change.undoesSetup && change.after != null) {
        Files.deleteIfExists(backup);
      }
    } catch (FileSystemException refused) {
      String reason = refused.getReason();
      throw new IOException(
          "cannot write " + refused.getFile() + (reason == null ? "" : " (" + reason + ")"),
          refused);
    }
  }

  private static boolean has(ConfigText config, List<Section> sections) {
    return sections.stream().anyMatch(section -> section.isIn(config));
  }

  private static ConfigText setUp(ConfigText original, List<Section> sections) throws IOException {
    ConfigText config = original;
    for (Section section : sections) {
      config = section.setUp(config);
    }
    return config;
  }

  private static ConfigText remove(ConfigText original, ConfigText earlier, List<Section> sections)
      throws IOException {
    ConfigText config = original;
    for (Section section : sections) {
      config = section.remove(config, earlier);
    }
    return config;
  }

  /** Whether two texts differ only in these sections, whichever release of setup wrote them. */
  private static boolean differsOnlyIn(ConfigText earlier, ConfigText now, List<Section> sections) {
    try {
      return remove(setUp(earlier, sections), earlier, sections)
          .text()
          .equals(remove(setUp(now, sections), earlier, sections).text());
    } catch (IOException notWhatSetupFound) {
      return false;
    }
  }

  private @Nullable ConfigText backedUp() {
    try {
      return Files.exists(backup) ? parse(read(backup)) : null;
    } catch (IOException damaged) {
      return null;
    }
  }

  private List<Section> sections(Set<Part> chosen, AllowRules rules) {
    return parts.stream().filter(chosen::contains).map(part -> section(part, rules)).toList();
  }

  private Section section(Part part, AllowRules rules) {
    return switch (part) {
      case TOOLS -> new ServerEntries(client, bin);
      case HOOK -> new HookEntries(client, bin, Platform.current());
      case LSP -> new LanguageServerEntry(client, bin);
      case ALLOW -> rules;
    };
  }

  private Syntax syntax() {
    return parts.contains(Part.TOOLS) ? client.syntax() : new JsonSyntax();
  }

  private byte @Nullable [] read(Path file) throws IOException {
    return UserFiles.read(file, syntax().maxBytes());
  }

  private ConfigText parse(byte @Nullable [] bytes) throws IOException {
    return ConfigText.parse(syntax(), bytes == null ? new byte[0] : bytes);
  }
}
