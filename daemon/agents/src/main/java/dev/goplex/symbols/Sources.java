package dev.goplex.symbols;

import static java.util.Objects.requireNonNullElse;

import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.modules.Modules;
import dev.goplex.session.Snapshot;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The files of a call's {@link Snapshot}, parsed, and named as answers name them. */
public final class Sources {
  private final Snapshot snapshot;
  private final TextFacts facts;
  private final Path base;
  private final Path clientFolder;
  private final Map<Path, Source> read = new HashMap<>();
  private final Map<Path, Path> realFolders = new HashMap<>();
  private final Map<Path, Source> firstSpellings = new HashMap<>();
  private final Map<Source, Source> canonicalSources = new HashMap<>();
  private final Map<Source, Boolean> dependencies = new HashMap<>();
  private final Map<Path, String> shownNames = new HashMap<>();

  /**
   * Starts with no file read.
   *
   * @param base the folder that paths in answers are relative to
   */
  Sources(Snapshot snapshot, TextFacts facts, Path base, Path clientFolder) {
    this.clientFolder = clientFolder;
    this.snapshot = snapshot;
    this.facts = facts;
    this.base = base;
  }

  public Source get(Path path) {
    return read.computeIfAbsent(
        path, first -> new Source(path, snapshot.require(path, name(path))));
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
    snapshot.dependOnTexts(
        List.of("declares", name), text -> text.contains(name) && facts.mayDeclare(text, name));
    return files.stream()
        .filter(file -> snapshot.passes(file, Set.of(name), text -> facts.mayDeclare(text, name)))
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

  /** Whether a file lies in the module cache, in GOROOT or in a {@code vendor} folder. */
  public boolean isDependency(Source source) {
    return dependencies.computeIfAbsent(source, first -> Modules.isDependency(source.path()));
  }

  /** {@code path:line}. */
  public String where(Place place) {
    return name(place.source().path()) + ":" + place.line();
  }

  /**
   * A change that gives a file a new text. It fails if the file is not valid UTF-8, since writing
   * the text back would damage it.
   */
  public Edit.Change change(Source source, String after) {
    if (!snapshot.isValidUtf8(source.path())) {
      throw new Failure(name(source.path()) + " is not valid UTF-8, so no edit of it is offered");
    }
    return Edit.Change.of(source.path(), source.text(), after);
  }
}
