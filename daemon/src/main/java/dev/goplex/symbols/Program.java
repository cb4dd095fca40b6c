package dev.goplex.symbols;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.session.GoPackage;
import dev.goplex.session.Packages;
import dev.goplex.session.SessionKey;
import dev.goplex.syntax.BuildTags;
import dev.goplex.syntax.GoFile;
import dev.goplex.text.Positions;
import dev.goplex.wire.FileUris;
import dev.goplex.wire.Limits;
import dev.goplex.workspace.Workspace;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A workspace as one call of a tool sees it: its packages, its files as first read, and gopls. */
public final class Program {
  /**
   * The call must be made again on a link of its own: asking about this file would change later
   * answers.
   */
  public static final class NeedsOwnLink extends Failure {
    NeedsOwnLink() {
      super("the call concerns a file outside the build");
    }
  }

  /** The call must be made again with these GOFLAGS: gopls never tries a tag by itself. */
  public static final class NeedsTags extends Failure {
    public final String goFlags;

    NeedsTags(String file, String goFlags) {
      super(file + " is outside the build; start the client with GOFLAGS=" + goFlags);
      this.goFlags = goFlags;
    }
  }

  /** The way to gopls and the go command. */
  public interface Backend {
    JsonNode request(String method, JsonNode params);

    void tell(String method, JsonNode params);

    Packages packages();

    /** Whether the link is thrown away after the call. */
    boolean isOwn();
  }

  private final SessionKey key;
  private final Backend backend;
  private final DeclaredNames names;
  private final Instant begun;
  private final Map<Path, Source> sources = new HashMap<>();
  private final Map<Path, GoPackage> lookedUp = new HashMap<>();
  private final Set<Path> opened = new HashSet<>();
  private @Nullable Packages packages;
  private int version;

  /** {@code begun} is no later than the moment as of which gopls knows the disk. */
  public Program(SessionKey key, Backend backend, DeclaredNames names, Instant begun) {
    this.key = key;
    this.backend = backend;
    this.names = names;
    this.begun = begun;
  }

  public Workspace workspace() {
    return key.workspace();
  }

  public String goFlags() {
    return key.goFlags();
  }

  public Packages packages() {
    if (packages == null) {
      packages = backend.packages();
    }
    return packages;
  }

  /**
   * The packages that match an import path or pattern, though the workspace may not import them.
   */
  public Collection<GoPackage> lookUp(String pattern) {
    try {
      Collection<GoPackage> found = packages().lookUp(pattern);
      found.forEach(one -> lookedUp.put(one.folder(), one));
      return found;
    } catch (IOException e) {
      throw new Failure("cannot run the go command: " + e.getMessage());
    }
  }

  public Optional<GoPackage> packageOf(Source source) {
    return packages()
        .in(source.folder())
        .or(() -> Optional.ofNullable(lookedUp.get(source.folder())));
  }

  public Source source(Path path) {
    return sources.computeIfAbsent(
        path, first -> new Source(path, new GoFile(new String(read(path), UTF_8))));
  }

  /**
   * The top-level declarations of these files that have a name, or are methods of the type of that
   * name.
   */
  public Stream<Symbol> mentioning(List<Path> files, String name) {
    return files.stream()
        .filter(file -> sources.containsKey(file) || mayDeclare(file, name))
        .flatMap(file -> source(file).symbols())
        .filter(
            symbol ->
                symbol.declaration().name().is(name) || symbol.declaration().owner().equals(name));
  }

  /**
   * The same among the files of a source's own package, to which an external test does not belong.
   */
  public Stream<Symbol> mentioningBeside(Source source, String name) {
    List<Path> files =
        Stream.concat(
                Stream.of(source.path()),
                packageOf(source).stream().flatMap(known -> known.files().stream()))
            .distinct()
            .toList();
    return mentioning(files, name)
        .filter(symbol -> symbol.source().file().packageName().equals(source.file().packageName()));
  }

  /** Makes sure that the answer is not kept if it rests on a file that nobody watches. */
  public void dependOn(Source source) {
    if (!backend.isOwn() && !packages().contains(source.path())) {
      throw new NeedsOwnLink();
    }
  }

  /** Asks gopls about a file. */
  public JsonNode ask(String method, Source about, JsonNode params) {
    if (isOwn(about) && !packages().contains(about.path())) {
      Optional<String> widened = BuildTags.widen(goFlags(), about.file().constraint());
      if (widened.isPresent()) {
        throw new NeedsTags(name(about.path()), widened.get());
      }
    }
    dependOn(about);
    if (isOwn(about) && !opened.contains(about.path()) && !packages().contains(about.path())) {
      // Only for an open file does gopls add the build that it belongs to.
      open(about, about.file().text);
    }
    return backend.request(method, params);
  }

  public JsonNode ask(String method, JsonNode params) {
    return backend.request(method, params);
  }

  /** Shows gopls a text in place of a file. */
  public void open(Source source, String text) {
    if (!backend.isOwn()) {
      throw new NeedsOwnLink();
    }
    opened.add(source.path());
    ObjectNode document =
        source.identifier().put("languageId", "go").put("version", ++version).put("text", text);
    backend.tell("textDocument/didOpen", Json.object("textDocument", document));
  }

  /** The places of LSP locations, the workspace's first, and else by path and offset. */
  public List<Place> places(JsonNode locations) {
    return locations
        .valueStream()
        .flatMap(location -> place(location.path("uri"), location.at("/range/start")).stream())
        .distinct()
        .sorted(order())
        .toList();
  }

  public Comparator<Place> order() {
    return Comparator.<Place, Boolean>comparing(place -> !isOwn(place.source()))
        .thenComparing(place -> place.source().path())
        .thenComparingInt(Place::offset);
  }

  public Optional<Place> place(JsonNode uri, JsonNode position) {
    return Optional.ofNullable(FileUris.toPath(uri.asText()))
        .map(this::source)
        .map(source -> new Place(source, Positions.offset(source.file().text, position)));
  }

  /** Whether a file lies in the workspace. */
  public boolean isOwn(Source source) {
    return source.path().startsWith(workspace().root())
        || packages().in(source.folder()).filter(GoPackage::own).isPresent();
  }

  /** A path from the workspace's root; whole if it lies elsewhere. */
  public String name(Path path) {
    return path.startsWith(workspace().root())
        ? workspace().root().relativize(path).toString().replace(File.separatorChar, '/')
        : path.toString();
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
        && !Arrays.equals(read(source.path()), source.file().text.getBytes(UTF_8))) {
      throw new Failure(name(source.path()) + " is not valid UTF-8, so no edit of it is offered");
    }
    return Edit.Change.of(source.path(), source.file().text, after);
  }

  private boolean mayDeclare(Path file, String name) {
    if (!file.toFile().isFile()) {
      return false;
    }
    byte[] content = read(file);
    return new String(content, ISO_8859_1).contains(new String(name.getBytes(UTF_8), ISO_8859_1))
        && names.mayDeclare(content, name, () -> new GoFile(new String(content, UTF_8)));
  }

  private byte[] read(Path path) {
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
