package dev.goplex.symbols;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.session.GoPackage;
import dev.goplex.session.HeldLink;
import dev.goplex.session.Packages;
import dev.goplex.session.Question;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.wire.FileUris;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One build of one workspace, as a call of a tool sees it: its packages, its files, and gopls. */
public final class Program implements AutoCloseable {
  /**
   * The call must be repeated on a link of its own, because asking the shared link about this file
   * would change later answers.
   */
  public static final class NeedsOwnLink extends Failure {
    /**
     * Whether the call only has to open a file of the build, so that sole use of the main link is
     * enough.
     */
    public final boolean onlyToOpen;

    public final transient Path file;

    NeedsOwnLink(Path file, boolean onlyToOpen) {
      super("the call concerns a file outside the build");
      this.file = file;
      this.onlyToOpen = onlyToOpen;
    }
  }

  /**
   * The call must be repeated in another build, because gopls never tries other tags or another
   * port by itself.
   */
  public static final class NeedsTags extends Failure {
    public final transient SessionKey key;

    NeedsTags(String file, SessionKey key) {
      super(file + " is outside the build");
      this.key = key;
    }
  }

  /** A program's link to gopls, which is taken when the first question needs it. */
  public static final class Backend {
    /**
     * Whether the call may open documents and load extra files on the link without changing later
     * answers about the build.
     */
    private final boolean isOwn;

    private final Supplier<HeldLink> lender;
    private @Nullable HeldLink link;

    Backend(Supplier<HeldLink> lender, boolean isOwn) {
      this.lender = lender;
      this.isOwn = isOwn;
    }

    private HeldLink link() {
      if (link == null) {
        link = lender.get();
      }
      return link;
    }

    private void release() {
      if (link != null) {
        link.close();
        link = null;
      }
    }
  }

  /** The requests for which gopls type-checks the package of the place. */
  private static final Pattern TYPE_CHECKING =
      Pattern.compile(
          "callHierarchy/.*|textDocument/(definition|implementation|references|rename)");

  public final Codebase codebase;
  public final SessionKey key;

  /** The files outside the build that it has loaded as well. */
  public final List<Path> extraFiles;

  private final Backend backend;
  private final Map<Path, GoPackage> lookedUp = new HashMap<>();
  private final Map<String, Optional<Source>> sourcesByUri = new HashMap<>();
  private final Set<Path> opened = new HashSet<>();
  private @Nullable Packages packages;

  Program(Codebase codebase, SessionKey key, Backend backend, List<Path> extraFiles) {
    this.codebase = codebase;
    this.key = key;
    this.backend = backend;
    this.extraFiles = extraFiles;
  }

  public Workspace workspace() {
    return key.workspace();
  }

  public Packages packages() {
    if (packages == null) {
      packages = codebase.sessions.packages(key);
    }
    return packages;
  }

  /**
   * The packages that match an import path or pattern, though the workspace may not import them.
   */
  public Collection<GoPackage> lookUp(String pattern) {
    Collection<GoPackage> found = codebase.sessions.lookUp(key, List.of(pattern), false).all();
    found.forEach(one -> lookedUp.put(one.folder(), one));
    return found;
  }

  /** The import path of a package that is known only by its name, the standard library's first. */
  public Optional<String> pathOfPackageNamed(String name) {
    return Stream.<Supplier<Collection<GoPackage>>>of(packages()::all, () -> lookUp("std"))
        .flatMap(
            all ->
                all.get().stream()
                    .filter(
                        known ->
                            known.name().equals(name)
                                && (known.own() || !known.path().contains("internal")))
                    .sorted(Comparator.comparingInt(known -> known.path().length())))
        .map(GoPackage::path)
        .findFirst();
  }

  public Optional<GoPackage> packageOf(Source source) {
    return packages()
        .in(source.folder())
        .or(() -> Optional.ofNullable(lookedUp.get(source.folder())));
  }

  public Source source(Path path) {
    return codebase.sources.get(path);
  }

  /** Whether gopls has loaded a file. */
  public boolean contains(Path file) {
    return extraFiles.contains(file) || packages().contains(file);
  }

  /**
   * The top-level declarations in these files that are called {@code name}, or are methods of a
   * type called {@code name}.
   */
  public Stream<Symbol> mentioning(List<Path> files, String name) {
    return codebase.sources.mentioning(files, name);
  }

  /**
   * As {@link #mentioning}, for the files of a source's own package. External tests count as a
   * separate package.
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

  /**
   * Makes sure that gopls may be asked about a file. If this build lacks the file, it throws {@link
   * NeedsTags} when another build includes the file, and otherwise {@link NeedsOwnLink} when the
   * link is shared.
   */
  public void dependOn(Source source) {
    if (contains(source.path())) {
      return;
    }
    if (codebase.baseOf(key).equals(key)) {
      codebase
          .variantFor(key, source.path())
          .ifPresent(
              variant -> {
                throw new NeedsTags(name(source.path()), variant);
              });
    }
    if (!backend.isOwn) {
      throw new NeedsOwnLink(source.path(), false);
    }
  }

  /** Asks gopls about a file. */
  public JsonNode ask(String method, Source about, JsonNode params) {
    dependOn(about);
    if (isOwn(about) && !opened.contains(about.path()) && !contains(about.path())) {
      // gopls adds the build that a file belongs to only when the file is open.
      open(about, about.text());
    }
    Optional<HeldLink> open =
        !backend.isOwn
                && TYPE_CHECKING.matcher(method).matches()
                && packages().in(about.folder()).filter(GoPackage::own).isPresent()
            ? codebase.sessions.openPackages.linkFor(key, about.path())
            : Optional.empty();
    return open.map(link -> link.request(method, params)).orElseGet(() -> ask(method, params));
  }

  public JsonNode ask(String method, JsonNode params) {
    // Most edits are outside a part of a build, or outside one module of several, and a session
    // keeps its answers through those.
    return (key.part().isWhole() && codebase.modules.isSingle()) || backend.isOwn
        ? backend.link().request(method, params)
        : Json.parse(codebase.sessions.ask(key, Question.ofRequest(method, params)).json());
  }

  /**
   * What gopls publishes for each file when it diagnoses the build, with the open files' analyzers.
   */
  public Map<Path, JsonNode> diagnose(Source any) {
    return backend.link().diagnose(any.path());
  }

  /** Calls one of gopls's MCP tools. */
  public ToolAnswer callTool(String name, ObjectNode arguments) {
    return backend.link().callTool(name, arguments);
  }

  /** Shows gopls a text in place of a file. */
  public void open(Source source, String text) {
    dependOn(source);
    if (!backend.isOwn) {
      throw new NeedsOwnLink(
          source.path(), packages().in(source.folder()).filter(GoPackage::own).isPresent());
    }
    opened.add(source.path());
    backend.link().open(source.path(), text);
  }

  @Override
  public void close() {
    backend.release();
  }

  /**
   * Converts LSP locations to places. The workspace's own come first, and each group is sorted by
   * path and offset.
   */
  public List<Place> places(JsonNode locations) {
    return locations
        .valueStream()
        .flatMap(location -> place(location.path("uri"), location.at("/range/start")).stream())
        .distinct()
        .sorted(order())
        .toList();
  }

  /**
   * These places, except for those in packages that gopls has kept although nothing imports them
   * any more.
   */
  public List<Place> withoutDropped(List<Place> places) {
    Set<Path> dropped =
        backend.isOwn
            ? Set.of()
            : codebase.sessions.dropped(
                key, places.stream().map(place -> place.source().path()).toList());
    return places.stream().filter(place -> !dropped.contains(place.source().path())).toList();
  }

  public Comparator<Place> order() {
    Comparator<Source> files =
        Comparator.<Source, Boolean>comparing(source -> !isOwn(source)).thenComparing(Source::path);
    return Comparator.comparing(
            Place::source, (one, other) -> one.equals(other) ? 0 : files.compare(one, other))
        .thenComparingInt(Place::offset);
  }

  public Optional<Place> place(JsonNode uri, JsonNode position) {
    return sourcesByUri
        .computeIfAbsent(
            uri.asText(), text -> Optional.ofNullable(FileUris.toPath(text)).map(this::source))
        .map(source -> place(source, position));
  }

  /** The place of a position that gopls has given. */
  public Place place(Source source, JsonNode position) {
    Place place = new Place(source, source.lines().offset(position));
    codebase.unreadUses.addReported(place);
    return place;
  }

  /** Whether a file lies in the workspace, or in another module of the repository. */
  public boolean isOwn(Source source) {
    return codebase.modules.all().stream().anyMatch(one -> source.path().startsWith(one.root()))
        || source.path().startsWith(workspace().root())
        || packages().in(source.folder()).filter(GoPackage::own).isPresent();
  }

  /** A path as answers give it. */
  public String name(Path path) {
    return codebase.sources.name(path);
  }

  /** {@code path:line}. */
  public String where(Place place) {
    return codebase.sources.where(place);
  }

  /** A change that gives a file a new text. See {@link Sources#change} for when it fails. */
  public Edit.Change change(Source source, String after) {
    return codebase.sources.change(source, after);
  }
}
