package dev.goplex.symbols;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.syntax.GoFile;
import dev.goplex.wire.Limits;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The files that one call has read. Each is read once, so all parts of an answer agree. */
public final class Sources {
  private final DeclaredNames names;
  private final Instant begun;
  private final Path base;
  private final Path clientFolder;
  private final Map<Path, Source> read = new HashMap<>();
  private final Map<Path, Path> realFolders = new HashMap<>();
  private final Map<Path, Source> firstSpellings = new HashMap<>();
  private final Map<Source, Source> canonicalSources = new HashMap<>();
  private final Map<Path, String> shownNames = new HashMap<>();

  /**
   * Starts with no file read.
   *
   * @param begun when the call began; gopls must know of every change on disk before that time
   * @param base the folder that paths in answers are relative to
   */
  Sources(DeclaredNames names, Instant begun, Path base, Path clientFolder) {
    this.clientFolder = clientFolder;
    this.names = names;
    this.begun = begun;
    this.base = base;
  }

  public Source get(Path path) {
    return read.computeIfAbsent(
        path, first -> new Source(path, new GoFile(new String(bytes(path), UTF_8))));
  }

  /** A file's path with the symlinks in its folder's path resolved. */
  public Path real(Path file) {
    return realFolders
        .computeIfAbsent(requireNonNullElse(file.getParent(), file), RealPaths::of)
        .resolve(String.valueOf(file.getFileName()));
  }

  /**
   * Workspaces may reach one file through different symlinks. This returns the same place for all
   * of those paths.
   */
  public Place canonical(Place place) {
    return new Place(
        canonicalSources.computeIfAbsent(
            place.source(),
            source -> firstSpellings.computeIfAbsent(real(source.path()), first -> source)),
        place.offset());
  }

  /**
   * The top-level declarations in these files that are called {@code name}, or are methods of a
   * type called {@code name}.
   */
  public Stream<Symbol> mentioning(List<Path> files, String name) {
    return files.stream()
        .filter(file -> read.containsKey(file) || mayDeclare(file, name))
        .flatMap(file -> get(file).symbols())
        .filter(
            symbol ->
                symbol.declaration().name().is(name) || symbol.declaration().owner().equals(name));
  }

  /**
   * A path as answers show it, relative to the base folder. It stays absolute if it is outside that
   * folder, or if the relative path would name another file when the client passes it back.
   */
  public String name(Path path) {
    return shownNames.computeIfAbsent(path, this::shorten);
  }

  private String shorten(Path path) {
    if (!path.startsWith(base)) {
      return path.toString();
    }
    Path relative = base.relativize(path);
    boolean shadowed =
        !clientFolder.equals(base)
            && clientFolder.startsWith(base)
            && clientFolder.resolve(relative).toFile().isFile();
    return shadowed ? path.toString() : relative.toString().replace(File.separatorChar, '/');
  }

  /** {@code path:line}. */
  public String where(Place place) {
    return name(place.source().path()) + ":" + place.line();
  }

  /**
   * A change that gives a file a new text. It fails if the file changed during the call, since
   * gopls may have seen another text. It also fails if the file is not valid UTF-8, since writing
   * the text back would damage it.
   */
  public Edit.Change change(Source source, String after) {
    Instant modified = Instant.ofEpochMilli(source.path().toFile().lastModified());
    if (modified.isAfter(begun) && modified.isBefore(Instant.now())) {
      throw new Failure(name(source.path()) + " changed during the call; ask again");
    }
    if (source.file().text.indexOf('\uFFFD') >= 0
        && !Arrays.equals(bytes(source.path()), source.file().text.getBytes(UTF_8))) {
      throw new Failure(name(source.path()) + " is not valid UTF-8, so no edit of it is offered");
    }
    return Edit.Change.of(source.path(), source.file().text, after);
  }

  private boolean mayDeclare(Path file, String name) {
    if (!file.toFile().isFile()) {
      return false;
    }
    byte[] content = bytes(file);
    return new String(content, ISO_8859_1).contains(new String(name.getBytes(UTF_8), ISO_8859_1))
        && names.mayDeclare(content, name, () -> new GoFile(new String(content, UTF_8)));
  }

  private byte[] bytes(Path path) {
    if (!path.toFile().isFile()) {
      throw new Failure(name(path) + " is not a file");
    }
    if (path.toFile().length() > Limits.MESSAGE_BYTES / 4) {
      throw new Failure(name(path) + " is larger than the limit of 16 MB");
    }
    try {
      return Files.readAllBytes(path);
    } catch (IOException e) {
      throw new Failure("cannot read " + name(path) + ": " + e);
    }
  }
}
