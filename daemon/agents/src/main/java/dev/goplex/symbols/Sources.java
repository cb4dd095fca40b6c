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

  /**
   * @param begun no later than the moment as of which gopls knows the disk
   * @param base the folder from which answers give paths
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

  /** A file's path without the links to its folder. */
  public Path real(Path file) {
    return realFolders
        .computeIfAbsent(requireNonNullElse(file.getParent(), file), RealPaths::of)
        .resolve(String.valueOf(file.getFileName()));
  }

  /** Workspaces may reach one file through different links. This gives one place for them all. */
  public Place canonical(Place place) {
    return new Place(
        firstSpellings.computeIfAbsent(real(place.source().path()), first -> place.source()),
        place.offset());
  }

  /**
   * The top-level declarations of these files that have a name, or are methods of the type of that
   * name.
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
   * A path from the base folder; whole if it lies elsewhere, or would mean another if passed back.
   */
  public String name(Path path) {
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

  /** A change to a file whose text is what gopls worked from, and can be written back unharmed. */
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
