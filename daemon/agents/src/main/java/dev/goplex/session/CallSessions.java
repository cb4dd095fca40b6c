package dev.goplex.session;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.client.ClientContext;
import dev.goplex.engine.Engine;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Changes;
import dev.goplex.watch.TreeFiles;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives one attempt at a tool call access to the sessions, from a thread that may block. All
 * sessions answer for the disk as it was when the attempt began, or later.
 */
public final class CallSessions implements AutoCloseable {

  /**
   * Another build of a workspace than the client's own.
   *
   * @param difference as in {@code GOOS=windows GOARCH=amd64 CGO_ENABLED=0}
   */
  public record Variant(SessionKey base, Build build, String difference) {}

  public final Snapshot snapshot = new Snapshot();
  final Loop loop;
  final Cancellation cancellation;
  private final AgentSessions sessions;
  private final ClientContext client;
  private final Caller caller;
  private final SessionKey routed;
  private final boolean countsCacheUse;
  private final List<HeldLink> held = new ArrayList<>();
  private final Set<AgentSession> used = ConcurrentHashMap.newKeySet();
  private final Set<SessionKey> askedOfWholeTree = new HashSet<>();

  /** Null unless files are pinned. */
  private @Nullable PinnedLinks pinned;

  private final Map<SessionKey, Build> builds = new HashMap<>();
  private Set<Path> changedMeanwhile = Set.of();
  private final Map<HeldLink, Set<Path>> changedBeforeLease = new HashMap<>();
  private final Map<SessionKey, Variant> variants = new ConcurrentHashMap<>();
  private final Map<SessionKey, Purpose.Reason> reasons = new ConcurrentHashMap<>();

  /**
   * Each workspace that was used, with the go command's errors for the packages that it cannot get
   * there.
   */
  private final Map<Workspace, String> problems = new ConcurrentHashMap<>();

  /**
   * @param routed the session that the call is about; any other is only consulted
   * @param countsCacheUse false if the whole call has been counted as a hit or a miss
   */
  public CallSessions(
      AgentSessions sessions, Caller caller, SessionKey routed, boolean countsCacheUse) {
    this.loop = sessions.services().loop();
    this.sessions = sessions;
    this.caller = caller;
    this.routed = routed;
    this.client = requireNonNull(caller.client());
    this.cancellation = caller.cancellation();
    this.countsCacheUse = countsCacheUse;
  }

  /**
   * Answers from now on for these Go files, and for those that have changed since the attempt
   * began, as they are now. Call it before all else, and in only one attempt at a time, since it
   * takes loads that no other may have.
   */
  public void pin(Set<Path> files) {
    PinnedLinks links = new PinnedLinks(this, snapshot);
    // The load comes first. Whatever changes while the call waits for it is then pinned as well.
    Optional<HeldLink> first = links.ahead(routed);
    Set<Path> wanted = new HashSet<>(files);
    wanted.addAll(unpinnedChanges());
    do {
      wanted.removeIf(file -> !file.toString().endsWith(".go"));
      if (wanted.size() > Snapshot.MAX_PINNED_FILES || !snapshot.pin(wanted)) {
        throw new TreeChanged(wanted, wanted);
      }
    } while (wanted.addAll(
        unpinnedChanges().stream().filter(file -> file.toString().endsWith(".go")).toList()));
    pinned = links;
    first.ifPresent(link -> links.show(routed, link));
  }

  /**
   * The one check that an answer is true of one version of the tree: what the attempt has read is
   * what gopls saw, and no file has come to matter meanwhile.
   *
   * @param suspect whether the attempt has already met a {@link TreeChanged}
   * @throws TreeChanged if the attempt must be repeated
   */
  public void verify(boolean suspect) {
    Set<Path> changed = unpinnedChanges();
    changedMeanwhile = changed;
    // Sessions that each answer for the whole tree may have done so at different times.
    Set<Path> culprits =
        suspect || (askedOfWholeTree.size() > 1 && pinned == null) ? changed : Set.of();
    culprits = culprits.isEmpty() ? snapshot.outdatedBy(changed) : culprits;
    if (suspect || !culprits.isEmpty()) {
      throw new TreeChanged(
          culprits, Stream.concat(changed.stream(), culprits.stream()).collect(toSet()));
    }
  }

  /**
   * The files that {@link #verify} found changed during the attempt, and of no concern to its
   * answer.
   */
  public Set<Path> changedMeanwhile() {
    return changedMeanwhile;
  }

  /** Puts a question to a session. */
  public ToolAnswer ask(SessionKey key, Question question) {
    return requireNonNull(askEach(Map.of(key, question)).get(key)).get();
  }

  /**
   * As {@link #ask}, but the call's answer will not report the packages that this session cannot
   * get.
   */
  public ToolAnswer askAside(SessionKey key, Question question) {
    try {
      return ask(key, question);
    } finally {
      problems.put(key.workspace(), "");
    }
  }

  /** Puts a question to each of several sessions. Each supplier gives an answer or its failure. */
  public Map<SessionKey, Supplier<ToolAnswer>> askEach(Map<SessionKey, Question> questions) {
    Map<SessionKey, Supplier<ToolAnswer>> answers = new LinkedHashMap<>();

    questions.forEach(
        (key, question) -> {
          if (question.need() == Question.Need.WHOLE_TREE
              || question.need() == Question.Need.TYPE_CHECK) {
            askedOfWholeTree.add(key);
          }
          PinnedLinks links = pinned;
          if (links != null) {
            answers.put(key, () -> askPinned(links.of(key, question.files()), key, question));
          } else {
            CompletableFuture<ToolAnswer> answer =
                onLoop(() -> start(key, question)).thenApply(ToolAnswer::new);
            answers.put(key, () -> join(answer));
          }
        });
    return answers;
  }

  /** The session's main link, which other calls share. It is held until the call ends. */
  public HeldLink link(SessionKey key) {
    return sideLink(key, List.of());
  }

  /** A link on which these files may be loaded, though they are outside the build. */
  public HeldLink sideLink(SessionKey key, List<Path> files) {
    return pinned != null ? pinned.of(key, files) : hold(key, files, Question.Need.NOTHING);
  }

  /**
   * A new link, which is thrown away after use. A session lends only one of these at a time, so a
   * call that asks for a second while it holds the first would wait forever.
   */
  public HeldLink ownLink(SessionKey key) {
    return hold(key, List.of(), Question.Need.OWN_LINK);
  }

  /**
   * The link that the session keeps for changing the text of the build's files. What the call opens
   * is closed afterwards. As with {@link #ownLink}, a call can hold only one of a session.
   */
  public HeldLink trialLink(SessionKey key) {
    return hold(key, List.of(), Question.Need.TRIAL);
  }

  /**
   * The session's main link for this call alone, if other calls release it soon; otherwise a new
   * link.
   */
  public HeldLink soleLink(SessionKey key) {
    return pinned != null ? link(key) : hold(key, List.of(), Question.Need.SOLE_USE);
  }

  /** Whether a session may still have packages that nothing imports any more. */
  public boolean mayHaveStalePackages(SessionKey key) {
    return await(() -> use(key, session -> completedFuture(session.mayHaveStalePackages())));
  }

  /** Whether imports form a cycle, if the files of all builds are taken together. */
  public boolean mayHaveImportCycle(SessionKey key) {
    return await(() -> use(key, session -> session.mayHaveImportCycle(caller)));
  }

  /** Those of the files in a session's answer whose packages nothing imports any more. */
  public Set<Path> dropped(SessionKey key, List<Path> files) {
    return await(() -> use(key, session -> session.dropped(files, caller.moment())));
  }

  /** Makes the next question load the workspace anew. */
  public void reload(SessionKey key) {
    await(
        () ->
            use(
                key,
                session -> {
                  session.dropLoads();
                  return completedFuture(true);
                }));
  }

  /** Whether a Go file is part of what a session loads. Most files need no listing for this. */
  public boolean isLoaded(SessionKey key, Path file) {
    return await(() -> use(key, session -> session.isLoaded(file, caller)));
  }

  /** The Go files of a session's packages whose package clause the go command cannot read. */
  public List<Path> filesWithoutClause(SessionKey key) {
    return await(() -> use(key, session -> session.filesWithoutClause(caller)));
  }

  /**
   * The number that the gopls of a session gives to a file's first line when it lists references.
   */
  public int firstLineOfReferences(SessionKey key) {
    return await(
        () ->
            sessions
                .services()
                .engines()
                .get(key.build())
                .thenApply(Engine::firstLineOfReferences));
  }

  public TreeFiles files(SessionKey key) {
    return await(() -> use(key, session -> session.files(caller)));
  }

  /** Where to make a {@link ScratchFolder}. */
  public Path scratchFolder() {
    return sessions.services().engines().folder();
  }

  <T> T withGoCommand(SessionKey key, GoCommands.Work<T> work) {
    return await(() -> use(key, session -> session.withGoCommand(caller, work)));
  }

  public Packages packages(SessionKey key) {
    return await(() -> use(key, session -> session.packages(caller)));
  }

  /**
   * The packages that match patterns, loaded or not. With {@code download}, modules are fetched.
   */
  public Packages lookUp(SessionKey key, List<String> patterns, boolean download) {
    return await(() -> use(key, session -> session.lookUp(patterns, download, caller)));
  }

  public Build build(SessionKey key) {
    Variant variant = variants.get(key);
    return variant != null
        ? variant.build
        : builds.computeIfAbsent(
            key, first -> await(() -> use(key, session -> session.build(caller))));
  }

  /** The files of a workspace's packages that some builds leave out. */
  public List<ConstrainedFile> constrainedFiles(SessionKey key) {
    // Only a driver knows which files belong to its builds.
    return GoEnv.driver(key.build().variables()) != null
        ? List.of()
        : await(() -> use(key, session -> session.constrainedFiles(caller)));
  }

  /** The files of a workspace's packages that a session's build leaves out. */
  public List<ConstrainedFile> excludedFiles(SessionKey key) {
    return excludedFiles(key, file -> true);
  }

  /** Those of the {@link #excludedFiles} that pass a test. If none can, no go command runs. */
  public List<ConstrainedFile> excludedFiles(SessionKey key, Predicate<ConstrainedFile> test) {
    List<ConstrainedFile> files = constrainedFiles(key).stream().filter(test).toList();
    Build build = files.isEmpty() ? null : build(key);
    return files.stream().filter(file -> build != null && !build.includes(file)).toList();
  }

  /**
   * The session key for another build of the workspace of {@code base}.
   *
   * @param part the least that must be loaded
   * @param cause the file that the build is needed for, as answers name it
   */
  public SessionKey keyFor(SessionKey base, Build build, Part part, String cause) {
    Build own = build(base);
    SessionKey wanted = base.with(build, own);
    if (wanted.equals(base)) {
      return base;
    }
    SessionKey key =
        part.isWhole()
            ? wanted
            : await(() -> completedFuture(sessions.covering(wanted.loading(part))));
    Variant variant = new Variant(base, build, build.describeBeyond(own));
    variants.put(key, variant);
    String packages =
        key.part().isWhole() ? "" : ", with " + key.part().folders().size() + " of the packages";
    reasons.putIfAbsent(
        key,
        new Purpose.Reason(
            Purpose.OTHER_BUILD,
            "%s for %s%s; %s needed it"
                .formatted(variant.difference, cause, packages, caller.tool())));
    return key;
  }

  /** The key that loads all packages of a key's build. */
  public SessionKey whole(SessionKey key) {
    SessionKey whole = key.loading(Part.WHOLE);
    variantOf(key).ifPresent(variant -> variants.put(whole, variant));
    return whole;
  }

  /** The other builds of a workspace that this call has loaded whole. */
  public List<Build> wholeBuildsOf(SessionKey base) {
    return variants.entrySet().stream()
        .filter(one -> one.getKey().part().isWhole() && one.getValue().base.equals(base))
        .map(Map.Entry::getValue)
        .sorted(Comparator.comparing(Variant::difference))
        .map(Variant::build)
        .toList();
  }

  /** The most other builds of one workspace that a call may load. */
  public int buildLimit() {
    return sessions.pool().buildsPerCall();
  }

  /** How a key that {@link #keyFor} gave differs from the client's own. */
  public Optional<Variant> variantOf(SessionKey key) {
    return Optional.ofNullable(variants.get(key));
  }

  /** The workspaces that were used, each with the packages that the go command cannot get there. */
  public Map<Workspace, String> problems() {
    return Map.copyOf(problems);
  }

  @Override
  public void close() {
    held.forEach(HeldLink::giveBack);
  }

  <T> T await(Supplier<CompletableFuture<T>> work) {
    return join(onLoop(work));
  }

  HeldLink hold(SessionKey key, List<Path> files, Question.Need need) {
    HeldLink link =
        new HeldLink(this, await(() -> use(key, session -> session.lease(files, need, caller))));
    held.add(link);
    if (pinned != null) {
      pinned.show(key, link);
      changedBeforeLease.put(link, unpinnedChanges());
    }
    return link;
  }

  /**
   * The link holds the pinned files' version only if no other file changed before it was leased.
   */
  private ToolAnswer askPinned(HeldLink link, SessionKey key, Question question) {
    Set<Path> changed = changedBeforeLease.getOrDefault(link, Set.of());
    if (askedOfWholeTree.contains(key) && !changed.isEmpty()) {
      throw new TreeChanged(changed, changed);
    }
    return link.ask(question);
  }

  private Set<Path> unpinnedChanges() {
    Changes all = new Changes();
    for (AgentSession session : used) {
      all.addAll(await(() -> session.changesSince(caller.moment())));
    }
    if (all.has(Changes.Effect.UNSEEN) && all.files().isEmpty()) {
      throw new TreeChanged(Set.of(), Set.of());
    }
    return all.files().keySet().stream()
        .filter(file -> !snapshot.isPinned(file) && !file.toFile().isDirectory())
        .collect(toSet());
  }

  private CompletableFuture<byte[]> start(SessionKey key, Question question) {
    return use(key, session -> session.ask(question, caller, countsCacheUse));
  }

  private <T> CompletableFuture<T> use(
      SessionKey key, Function<AgentSession, CompletableFuture<T>> work) {
    boolean variant = variants.containsKey(key);
    AgentSession session =
        variant ? sessions.open(key, reasonFor(key)) : sessions.get(client, key, reasonFor(key));
    used.add(session);
    return work.apply(session)
        .whenComplete(
            (result, error) -> {
              if (variant || error != null) {
                problems.putIfAbsent(key.workspace(), "");
              } else {
                problems.put(key.workspace(), session.missingPackages());
              }
            });
  }

  private Purpose.Reason reasonFor(SessionKey key) {
    Variant variant = variants.get(key);
    if (variant != null) {
      return reasons.getOrDefault(key, new Purpose.Reason(Purpose.OTHER_BUILD, variant.difference));
    }
    return key.equals(routed)
        ? Purpose.Reason.AGENTS
        : new Purpose.Reason(Purpose.OTHER_MODULE, caller.tool() + " needed it");
  }

  private <T> CompletableFuture<T> onLoop(Supplier<CompletableFuture<T>> work) {
    return CompletableFuture.supplyAsync(
            () ->
                cancellation.isCancelled()
                    ? CompletableFuture.<T>failedFuture(new Failure("the call was cancelled"))
                    : work.get(),
            loop.events())
        .thenCompose(started -> started);
  }

  private static <T> T join(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      throw Failure.cause(e) instanceof RuntimeException cause ? cause : e;
    }
  }
}
