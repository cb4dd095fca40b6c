package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.client.ClientContext;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Gives one attempt at a tool call access to the sessions, from a thread that may block. All
 * sessions answer for the disk as it was when the attempt began, or later.
 */
public final class CallSessions implements AutoCloseable {
  /**
   * At most this many workspaces load at once, since each load runs go commands that use every
   * core.
   */
  private static final int PARALLEL_LOADS = 3;

  /**
   * Another build of a workspace than the client's own.
   *
   * @param difference as in {@code GOOS=windows GOARCH=amd64 CGO_ENABLED=0}
   */
  public record Variant(SessionKey base, Build build, String difference) {}

  final Loop loop;
  final Cancellation cancellation;
  private final AgentSessions sessions;
  private final ClientContext client;
  private final Consumer<String> progress;
  private final long moment;
  private final boolean countsCacheUse;
  private final List<HeldLink> held = new ArrayList<>();
  private final Map<SessionKey, Variant> variants = new ConcurrentHashMap<>();

  /**
   * Each workspace that was used, with the go command's errors for the packages that it cannot get
   * there.
   */
  private final Map<Workspace, String> problems = new ConcurrentHashMap<>();

  /** Without {@code countsCacheUse}, the caller has counted the whole call as a hit or a miss. */
  public CallSessions(
      AgentSessions sessions,
      ClientContext client,
      Cancellation cancellation,
      Consumer<String> progress,
      long moment,
      boolean countsCacheUse) {
    this.loop = sessions.services().loop();
    this.sessions = sessions;
    this.client = client;
    this.cancellation = cancellation;
    this.progress = progress;
    this.moment = moment;
    this.countsCacheUse = countsCacheUse;
  }

  /** Puts a question to a session. */
  public ToolAnswer ask(SessionKey key, Question question) {
    return new ToolAnswer(await(() -> start(key, question)));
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
    Semaphore room = new Semaphore(PARALLEL_LOADS);
    questions.forEach(
        (key, question) -> {
          room.acquireUninterruptibly();
          CompletableFuture<byte[]> answer = onLoop(() -> start(key, question));
          answer.whenComplete((result, error) -> room.release());
          CompletableFuture<ToolAnswer> parsed = answer.thenApply(ToolAnswer::new);
          answers.put(key, () -> join(parsed));
        });
    return answers;
  }

  /** The session's main link, which other calls share. It is held until the call ends. */
  public HeldLink link(SessionKey key) {
    return hold(key, List.of(), Question.Need.NOTHING);
  }

  /** A link on which these files may be loaded, though they are outside the build. */
  public HeldLink sideLink(SessionKey key, List<Path> files) {
    return hold(key, files, Question.Need.NOTHING);
  }

  /**
   * A new link, which is thrown away after use. A session lends only one of these at a time, so a
   * call that asks for a second while it holds the first would wait forever.
   */
  public HeldLink ownLink(SessionKey key) {
    return hold(key, List.of(), Question.Need.OWN_LINK);
  }

  /**
   * The session's main link for this call alone, if other calls release it soon; otherwise a new
   * link.
   */
  public HeldLink soleLink(SessionKey key) {
    return hold(key, List.of(), Question.Need.SOLE_USE);
  }

  /** Whether a session may still have packages that nothing imports any more. */
  public boolean keepsDropped(SessionKey key) {
    return await(() -> use(key, session -> completedFuture(session.keepsDropped())));
  }

  /** Those of the files in a session's answer whose packages nothing imports any more. */
  public Set<Path> dropped(SessionKey key, List<Path> files) {
    return await(() -> use(key, session -> session.dropped(files, moment)));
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
    return await(() -> use(key, session -> session.isLoaded(file, progress, moment)));
  }

  public Packages packages(SessionKey key) {
    return await(() -> use(key, session -> session.packages(progress, moment)));
  }

  public Build build(SessionKey key) {
    Variant variant = variants.get(key);
    return variant != null
        ? variant.build
        : await(() -> use(key, session -> session.build(progress, moment)));
  }

  /** The files of a workspace's packages that a session's build leaves out. */
  public List<ConstrainedFile> excludedFiles(SessionKey key) {
    if (GoEnv.driver(key.build().variables()) != null) {
      // Only the driver knows which files belong to a build.
      return List.of();
    }
    List<ConstrainedFile> files =
        await(() -> use(key, session -> session.constrainedFiles(progress, moment)));
    Build build = files.isEmpty() ? null : build(key);
    return files.stream().filter(file -> build != null && !build.includes(file)).toList();
  }

  /** The session key for another build of the workspace of {@code base}. */
  public SessionKey keyFor(SessionKey base, Build build) {
    Build own = build(base);
    SessionKey key = base.with(build, own);
    if (!key.equals(base)) {
      variants.put(key, new Variant(base, build, build.describeBeyond(own)));
    }
    return key;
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
    held.forEach(HeldLink::close);
  }

  <T> T await(Supplier<CompletableFuture<T>> work) {
    return join(onLoop(work));
  }

  private HeldLink hold(SessionKey key, List<Path> files, Question.Need need) {
    CompletableFuture<byte[]> released = new CompletableFuture<>();
    CompletableFuture<LspLink> lent = new CompletableFuture<>();
    Question.Asker holder =
        (link, unused) -> {
          lent.complete(link);
          return released;
        };
    onLoop(() -> start(key, new Question(null, files, need, holder)))
        .whenComplete(
            (done, error) -> {
              if (error != null) {
                lent.completeExceptionally(error);
              }
            });
    LspLink lsp = join(lent);
    HeldLink link =
        new HeldLink(
            this,
            lsp,
            opened ->
                (need == Question.Need.SOLE_USE
                        ? closeAndRediagnose(lsp, opened)
                        : completedFuture(null))
                    .whenComplete((restored, error) -> released.complete(new byte[0])));
    held.add(link);
    // The question stays open while the link is held, but the go command's listing is already
    // known. This empty use records the listing's problems now.
    await(() -> use(key, session -> completedFuture(session)));
    return link;
  }

  /**
   * Closes the documents that a call opened on the main link, and has gopls diagnose them again.
   * Until then gopls would offer its analyzers' fixes in later answers.
   */
  private static CompletableFuture<?> closeAndRediagnose(LspLink link, Set<Path> opened) {
    List<String> uris = opened.stream().map(FileUris::of).toList();
    uris.forEach(
        uri ->
            link.tell(
                "textDocument/didClose", Json.object("textDocument", Json.object("uri", uri))));
    return uris.isEmpty() ? completedFuture(null) : GoplsWorkarounds.storeDiagnostics(link, uris);
  }

  private CompletableFuture<byte[]> start(SessionKey key, Question question) {
    return use(
        key, session -> session.ask(question, cancellation, progress, moment, countsCacheUse));
  }

  private <T> CompletableFuture<T> use(
      SessionKey key, Function<AgentSession, CompletableFuture<T>> work) {
    boolean variant = variants.containsKey(key);
    AgentSession session = variant ? sessions.borrow(key) : sessions.get(client, key);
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
      throw Failure.cause(e) instanceof Failure failure ? failure : e;
    }
  }
}
