package dev.goplex.setup;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import dev.goplex.state.Fingerprint;
import dev.goplex.state.Installation;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.Executables;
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
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One client's file, of the user or of a project. The messages of its exceptions name the cause,
 * and leave naming the file to the caller.
 *
 * @param bin what goes before the name of a goplex command: a folder with its slash, or nothing
 */
public record ClientFile(Client client, Path path, Path backup, String bin) {
  /** A planned change. A side is null where there is no file. */
  public static final class Change {
    private final byte @Nullable [] before;
    private final byte @Nullable [] after;
    private final boolean undoesSetup;

    private Change(byte @Nullable [] before, byte @Nullable [] after, boolean undoesSetup) {
      this.before = before;
      this.after = after;
      this.undoesSetup = undoesSetup;
    }

    public boolean isNone() {
      return Arrays.equals(before, after);
    }

    public boolean makesBackup() {
      return before != null && !undoesSetup;
    }

    /** The lines that go and come, after a minus or a plus. Others may hold secrets. */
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

  /** The user's file. Its entry has a full path, since a client's PATH is often not the shell's. */
  public static ClientFile ofUser(Client client, Map<String, String> environment) {
    Path file = client.userFile(environment);
    Path backup = file.resolveSibling(file.getFileName() + ".before-goplex");
    return new ClientFile(client, file, backup, stableBin(environment) + "/");
  }

  /** A project's file. It is shared, so it gets no path, and its backup stays out of the tree. */
  public static ClientFile ofProject(Client client, Path project, Map<String, String> environment) {
    Path file = client.projectFile(project);
    String name = client.word() + "-" + Long.toHexString(Fingerprint.of(file.toString()));
    return new ClientFile(
        client, file, StateFolder.of(environment).root().resolve("backups").resolve(name), "");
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

  /** The folder with the installer's links, which outlive this copy; else the copy's own. */
  private static Path stableBin(Map<String, String> environment) {
    Path own = Installation.running().newest().home().resolve("bin");
    return Stream.concat(
            Stream.of(own.resolve("../../../../bin").normalize()),
            Executables.folders(environment.get("PATH")).stream().map(Path::of))
        .filter(bin -> RealPaths.of(bin.resolve(Server.PROXY)).equals(own.resolve(Server.PROXY)))
        .findFirst()
        .orElse(own);
  }

  public List<Server> servers() throws IOException {
    return Server.in(parse(read(path)), client);
  }

  public Change planSetup() throws IOException {
    if (client != Client.CODEX && bin.matches("(?s).*(\\$|\\{(env|file):).*")) {
      throw new IOException(
          "the client would take part of "
              + bin
              + " for a variable; install goplex under another --prefix");
    }
    byte[] before = read(path);
    return new Change(before, entries().setUp(parse(before)).bytes(), false);
  }

  /**
   * The text cannot tell whether setup found a table empty or missing, or the file so. The backup
   * can, as long as setting it up gives just what is there now.
   */
  public Change planRemoval() throws IOException {
    byte[] before = read(path);
    ConfigText now = parse(before);
    if (!hasGoplex(now)) {
      return new Change(before, before, false);
    }
    ConfigText earlier = backedUp();
    if (earlier != null && !hasGoplex(earlier) && leadsTo(earlier, now)) {
      return new Change(before, earlier.bytes(), true);
    }
    if (leadsTo(parse(null), now)) {
      return new Change(before, null, true);
    }
    List<Server> servers = earlier == null ? List.of() : Server.in(earlier, client);
    return new Change(before, entries().remove(now, servers).bytes(), false);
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

  private boolean hasGoplex(ConfigText config) {
    return Server.in(config, client).stream().anyMatch(Server::isGoplex);
  }

  private boolean leadsTo(ConfigText earlier, ConfigText now) {
    try {
      return Arrays.equals(entries().setUp(earlier).bytes(), now.bytes());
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

  private Entries entries() {
    return new Entries(client, bin);
  }

  private byte @Nullable [] read(Path file) throws IOException {
    return UserFiles.read(file, client.syntax().maxBytes());
  }

  private ConfigText parse(byte @Nullable [] bytes) throws IOException {
    return ConfigText.parse(client.syntax(), bytes == null ? new byte[0] : bytes);
  }
}
