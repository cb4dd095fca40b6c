package dev.goplex.symbols;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.index.CheckLedger;
import dev.goplex.index.TreeIndex;
import dev.goplex.modules.Modules;
import dev.goplex.session.CallSessions;
import dev.goplex.session.HeldLink;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Overlay;
import dev.goplex.session.Part;
import dev.goplex.session.SessionKey;
import dev.goplex.session.Snapshot;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The repository as one attempt at a tool call sees it: its modules, its files and their builds.
 */
public final class Codebase {
  public final CallSessions sessions;
  public final Snapshot snapshot;
  public final Modules modules;
  public final Sources sources;
  public final Notes notes;

  final TextFacts facts;
  final UnreadUses unreadUses = new UnreadUses(this);

  private record ProgramKey(SessionKey key, List<Path> files) {}

  private final Map<ProgramKey, Program> programs = new HashMap<>();
  private final Map<SessionKey, TreeIndex> indexes = new HashMap<>();
  private final List<Runnable> onVerified = new ArrayList<>();
  private boolean unwatched;

  /** {@code droppedSettings} are what the settings files say, but does not apply. */
  public Codebase(
      CallSessions sessions, Modules modules, TextFacts facts, List<String> droppedSettings) {
    this.sessions = sessions;
    this.snapshot = sessions.snapshot;
    this.facts = facts;
    this.modules = modules;
    sources = new Sources(snapshot, facts, modules.base(), modules.clientFolder());
    notes = new Notes(modules, sources, droppedSettings);
  }

  /** Whether the text of any of a workspace's Go files passes a test. */
  public boolean anyFile(Workspace workspace, Predicate<String> test) {
    return modules.goFiles(workspace).stream().anyMatch(file -> snapshot.passes(file, test));
  }

  /**
   * Notes the files in which gopls may have missed a use. Call it last, but while the builds are
   * open.
   */
  public void noteUnreadUses() {
    unreadUses.note();
  }

  /** Keeps for later calls what this attempt has learnt, now that it is known to be true. */
  public void onVerified() {
    unreadUses.rememberWhatParses();
    onVerified.forEach(Runnable::run);
  }

  /** Has {@link #onVerified} run an action. */
  public void whenVerified(Runnable action) {
    onVerified.add(action);
  }

  public CheckLedger ledger() {
    return facts.ledger;
  }

  /** The index of a session's tree. The answer does not come to depend on its files by this. */
  public TreeIndex index(SessionKey key) {
    return indexes.computeIfAbsent(
        baseOf(key),
        base ->
            facts.indexer.of(
                base.workspace().root(),
                sessions.files(base),
                snapshot.pinned().spelledIn(base.workspace())));
  }

  /** The index of another version of a session's tree. The overlay has real paths. */
  public TreeIndex index(SessionKey key, Overlay overlay) {
    return overlay.isEmpty()
        ? index(key)
        : facts.indexer.of(
            key.workspace().root(),
            index(key).layout,
            overlay.over(snapshot.pinned()).spelledIn(key.workspace()));
  }

  /** Whether a session's build includes a file of an index. */
  public Predicate<Path> builtIn(SessionKey key, TreeIndex index) {
    Map<Path, Boolean> known = new HashMap<>();
    return file ->
        known.computeIfAbsent(
            file,
            first ->
                index
                    .find(file)
                    .map(summary -> summary.header.describe(file))
                    .filter(
                        constrained ->
                            constrained.isInEveryBuild()
                                || sessions.builds.of(key).includes(constrained))
                    .isPresent());
  }

  /** Keeps the answer out of the cache, since it rests on something that no watcher follows. */
  public void restOnUnwatchedFiles() {
    unwatched = true;
  }

  /** What decides the builds of a file. */
  public ConstrainedFile constraintsOf(Path file) {
    return snapshot.header(file).describe(file);
  }

  /** A build, as its session has loaded it. Nothing is loaded before the first question. */
  public Program program(SessionKey key) {
    return programWith(key, List.of());
  }

  /**
   * A build together with some files that are outside it. The files are loaded on a side link, so
   * that they do not affect the shared session.
   */
  public Program programWith(SessionKey key, List<Path> outside) {
    return programs.computeIfAbsent(
        new ProgramKey(key, outside),
        first ->
            new Program(
                this,
                key,
                outside.isEmpty()
                    ? new Program.Backend(() -> sessions.link(key), false)
                    : new Program.Backend(() -> sideLink(key, outside), true),
                outside));
  }

  /** A build on a link of its own, which may open documents. Close it before taking another. */
  public Program ownProgram(SessionKey key) {
    unwatched = true;
    return new Program(
        this, key, new Program.Backend(() -> sessions.ownLink(key), true), List.of());
  }

  /** A place, with a build that includes its file. */
  public PlaceInBuild siteOf(Place place) {
    Path file = place.source().path();
    SessionKey key = keyForFile(file);
    Path spelled = key.workspace().spelled(sources.real(file));
    Program build =
        program(constraintsOf(spelled).isStandalone() ? key : variantFor(key, spelled).orElse(key));
    Program program = build.contains(spelled) ? build : programWith(build.key, List.of(spelled));
    return new PlaceInBuild(program, new Place(program.source(spelled), place.offset()));
  }

  /** A build that no other call sees until this is closed. It may open the build's own files. */
  public Program exclusiveProgram(SessionKey key) {
    return new Program(
        this, key, new Program.Backend(() -> sessions.soleLink(key), true), List.of());
  }

  /** Whether the answer may depend on a file that is not watched, so that it must not be cached. */
  public boolean mayRestOnUnwatchedFiles() {
    return unwatched;
  }

  /**
   * The session for a file. A file in a local replacement uses the agent's own module if that
   * module has the file loaded anyway, and otherwise the module that owns the file.
   */
  public SessionKey keyForFile(Path file) {
    SessionKey routed = modules.routeOf(file.toString()).key();
    Path real = sources.real(file);
    return (modules.isSingle() ? Optional.<Workspace>empty() : modules.owning(real))
        .filter(owner -> !owner.equals(routed.workspace()))
        .filter(owner -> modules.isAgentAbove() || !hasLoaded(routed, real))
        .map(modules::keyOf)
        .orElse(routed);
  }

  private boolean hasLoaded(SessionKey key, Path real) {
    try {
      return program(key).contains(key.workspace().spelled(real));
    } catch (LoadFailure unrelated) {
      return false;
    }
  }

  /** The nearest build that includes a file, if the client's own leaves it out and there is one. */
  public Optional<SessionKey> variantFor(SessionKey key, Path file) {
    return excluded(key, file)
        .flatMap(constrained -> sessions.builds.of(key).nearestWith(List.of(constrained)))
        .map(build -> sessions.builds.keyFor(baseOf(key), build, Part.WHOLE, sources.name(file)));
  }

  /** A file's build constraints if this build leaves the file out; else empty. */
  public Optional<ConstrainedFile> excluded(SessionKey key, Path file) {
    return Optional.of(constraintsOf(file))
        .filter(
            constrained ->
                !constrained.isInEveryBuild()
                    && GoEnv.driver(key.build().variables()) == null
                    && !sessions.builds.of(key).includes(constrained));
  }

  /** Notes the build in which a file or a package was read, unless that is the client's own. */
  public void noteBuild(String what, SessionKey key) {
    sessions
        .builds
        .variantOf(key)
        .ifPresent(
            variant ->
                notes.add(
                    what
                        + " is outside the client's build, so it was read with "
                        + variant.difference()
                        + "."));
  }

  /** The client's own build of the same workspace. */
  public SessionKey baseOf(SessionKey key) {
    return sessions.builds.variantOf(key).map(CallSessions.Variant::base).orElse(key);
  }

  /** Names a build for a sentence, as in {@code svc/api with GOOS=windows GOARCH=amd64}. */
  public String describe(SessionKey key) {
    String folder = sources.name(key.workspace().root());
    return (folder.isEmpty() ? key.workspace().root().toString() : folder)
        + sessions.builds.variantOf(key).map(variant -> " with " + variant.difference()).orElse("");
  }

  /**
   * A side link on which these files are loaded. A standalone file is also opened, because gopls
   * counts it among the workspace's packages only while it is open.
   */
  private HeldLink sideLink(SessionKey key, List<Path> files) {
    HeldLink link = sessions.sideLink(key, files);
    for (Path file : files) {
      if (constraintsOf(file).isStandalone()) {
        link.open(file, sources.get(file).text());
      }
      link.load(file);
    }
    return link;
  }
}
