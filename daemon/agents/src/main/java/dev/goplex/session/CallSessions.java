package dev.goplex.session;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.builds.Build;
import dev.goplex.client.ClientContext;
import dev.goplex.engine.Engine;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.watch.TreeFiles;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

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
  public final CallBuilds builds;
  public final OpenPackages openPackages = new OpenPackages(this);
  public final Consistency consistency = new Consistency(this);
  final Loop loop;
  final Cancellation cancellation;
  private final AgentSessions sessions;
  private final ClientContext client;
  final Caller caller;
  final SessionKey routed;
  private final boolean countsCacheUse;
  private final List<HeldLink> held = new ArrayList<>();
  final Set<AgentSession> used = ConcurrentHashMap.newKeySet();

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
    builds = new CallBuilds(this, sessions);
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
          consistency.onQuestion(key, question);
          if (consistency.hasPinnedFiles()) {
            answers.put(key, () -> consistency.askPinned(key, question));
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
    return consistency.hasPinnedFiles()
        ? consistency.pinnedLink(key, files)
        : hold(key, files, Question.Need.NOTHING);
  }

  /**
   * A new link, which is thrown away after use. A session lends only one of these at a time, so a
   * call that asks for a second while it holds the first would wait forever.
   */
  public HeldLink ownLink(SessionKey key) {
    return openPackages.makeWayFor(() -> hold(key, List.of(), Question.Need.OWN_LINK));
  }

  /**
   * The link that the session keeps for changing the text of the build's files. What the call opens
   * is closed afterwards. As with {@link #ownLink}, a call can hold only one of a session.
   */
  public HeldLink trialLink(SessionKey key) {
    return openPackages.makeWayFor(() -> hold(key, List.of(), Question.Need.TRIAL));
  }

  /**
   * The session's main link for this call alone, if other calls release it soon; otherwise a new
   * link.
   */
  public HeldLink soleLink(SessionKey key) {
    return consistency.hasPinnedFiles()
        ? link(key)
        : openPackages.makeWayFor(() -> hold(key, List.of(), Question.Need.SOLE_USE));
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
    return await(() -> use(key, session -> session.state.dropped(files, caller.moment())));
  }

  /** Makes the next question load the workspace anew. */
  public void reload(SessionKey key) {
    await(
        () ->
            use(
                key,
                session -> {
                  session.state.dropLoads();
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
    consistency.onLease(key, link);
    return link;
  }

  private CompletableFuture<byte[]> start(SessionKey key, Question question) {
    return use(key, session -> session.ask(question, caller, countsCacheUse));
  }

  <T> CompletableFuture<T> use(SessionKey key, Function<AgentSession, CompletableFuture<T>> work) {
    boolean variant = builds.variantOf(key).isPresent();
    Purpose.Reason reason = builds.reasonFor(key);
    AgentSession session = variant ? sessions.open(key, reason) : sessions.get(client, key, reason);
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
