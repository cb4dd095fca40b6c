package dev.goplex.lsp;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.editors.Editor;
import dev.goplex.editors.EditorSession;
import dev.goplex.editors.View;
import dev.goplex.editors.Work;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.loop.Sequence;
import dev.goplex.settings.Option;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hands an editor's work to its session: in the editor's order, with the view that the editor had
 * when it sent the message, and a request only after the session has caught up with the disk.
 */
final class SessionFeeder {
  private static final int MAX_STEPS = 100_000;

  /**
   * Work, with the session that accepted it. The editor may be in another session by the time that
   * the work is answered.
   */
  record Queued(EditorSession session, Work work) {}

  private final Loop loop;
  private final Log log;
  private final Editor editor;
  private final String editorName;
  private final SessionSelector selector;
  private final Sequence steps = new Sequence();

  /** Null unless this editor's open documents follow the disk. */
  private @Nullable FollowedFiles followed;

  /**
   * The view that the last queued step will show, if that step does nothing else and has not begun.
   * A later view replaces this one instead of adding a step.
   */
  private @Nullable AtomicReference<View> pendingView;

  /** How many messages have come, and how many of them had come when the last sync began. */
  private long arrivals;

  private long arrivalsAtLastSync;

  SessionFeeder(Loop loop, Log log, Editor editor, String editorName, SessionSelector selector) {
    this.loop = loop;
    this.log = log;
    this.editor = editor;
    this.editorName = editorName;
    this.selector = selector;
  }

  /**
   * Queues a message. With {@code overlapSync}, gopls may begin on it while the disk is still being
   * checked.
   */
  CompletableFuture<Queued> submit(View view, boolean overlapSync, Function<View, Work> work) {
    long arrival = ++arrivals;
    return inOrder(
        () -> {
          // A sync that began after this message arrived has already seen every change that the
          // message must see.
          boolean needsSync = arrivalsAtLastSync < arrival;
          return needsSync && overlapSync && followed == null && selector.hasSession()
              ? queueDuringSync(view, work)
              : queue(view, needsSync, work);
        });
  }

  /** Shows the session a view, so that its diagnostics are worked out. */
  void show(View view) {
    if (pendingView != null) {
      pendingView.set(view);
      return;
    }
    AtomicReference<View> latest = new AtomicReference<>(view);
    AtomicBoolean begun = new AtomicBoolean();
    reportFailure(
        inOrder(
            () -> {
              begun.set(true);
              pendingView = latest.equals(pendingView) ? null : pendingView;
              return queue(requireNonNull(latest.get()), false, shown -> Work.show(editor, shown));
            }));
    pendingView = begun.get() ? pendingView : latest;
  }

  /**
   * Chooses the editor's session again, once {@code change} has changed its folders or settings.
   */
  void reselectSessionAfter(Supplier<CompletableFuture<?>> change) {
    reportFailure(
        inOrder(
            () ->
                change
                    .get()
                    .thenCompose(done -> selector.readSettingsFiles())
                    .thenApply(read -> selectSession())));
  }

  /** Runs an action once all earlier messages have reached the session. */
  CompletableFuture<Void> runInOrder(Runnable action) {
    return inOrder(
        () -> {
          action.run();
          return completedFuture(null);
        });
  }

  /**
   * Shows the editor an error if a step fails. This is for steps that have no reply to carry the
   * error.
   */
  void reportFailure(CompletableFuture<?> step) {
    step.whenComplete(
        (done, error) -> {
          if (error != null && selector.hasSession()) {
            editor.show(Editor.ERROR, "goplex: " + log.explain(error));
          }
        });
  }

  boolean isIdle() {
    return steps.length() == 0;
  }

  Optional<FollowedFiles> followedFiles() {
    return Optional.ofNullable(followed);
  }

  private <T> CompletableFuture<T> inOrder(Supplier<CompletableFuture<T>> step) {
    if (steps.length() >= MAX_STEPS) {
      throw new Failure("more than the limit of " + MAX_STEPS + " messages wait for gopls");
    }
    pendingView = null;
    return steps.then(step);
  }

  /** Watches the view's files, syncs if asked to, and then submits the work to the session. */
  private CompletableFuture<Queued> queue(View sent, boolean sync, Function<View, Work> work) {
    return watchAndSync(sent, sync)
        .thenCompose(synced -> withTextFromDisk(sent))
        .thenApply(work)
        .thenApply(this::queueInSession);
  }

  /**
   * Sends a request to gopls while the disk is being checked. If the check finds a change, the
   * first answer is discarded and the request is sent again.
   */
  private CompletableFuture<Queued> queueDuringSync(View view, Function<View, Work> work) {
    EditorSession session = selector.session();
    long changesBefore = session.diskChanges();
    return queue(view, false, work)
        .thenCompose(early -> watchAndSync(view, true).thenApply(synced -> early))
        .thenCompose(
            early ->
                session.equals(selector.session())
                        && session.diskChanges() == changesBefore
                        && followed == null
                    ? completedFuture(early)
                    : queue(view, false, work));
  }

  /**
   * Watches a view's files; with {@code sync}, also catches up with the disk and the settings
   * files.
   */
  private CompletableFuture<Void> watchAndSync(View view, boolean sync) {
    long covered = sync ? arrivals : arrivalsAtLastSync;
    return prepareSession(view, sync).thenRun(() -> arrivalsAtLastSync = covered);
  }

  /**
   * Prepares the editor's session. The settings files seldom change, so they are read while the
   * present session syncs; if they have changed, the session is selected and prepared again.
   */
  private CompletableFuture<Void> prepareSession(View view, boolean sync) {
    if (!selector.hasSession()) {
      return selector.readSettingsFiles().thenCompose(read -> selectSession().prepare(view, sync));
    }
    CompletableFuture<Boolean> settingsChanged =
        sync ? selector.readSettingsFiles() : completedFuture(false);
    return selector
        .session()
        .prepare(view, sync)
        .thenCompose(prepared -> settingsChanged)
        .thenCompose(
            changed -> changed ? selectSession().prepare(view, true) : completedFuture(null));
  }

  private CompletableFuture<View> withTextFromDisk(View sent) {
    return followed == null ? completedFuture(sent) : followed.effective(sent);
  }

  private Queued queueInSession(Work work) {
    EditorSession session = selector.session();
    session.submit(work);
    return new Queued(session, work);
  }

  private EditorSession selectSession() {
    boolean follows = FollowedFiles.applies(Option.FOLLOW_DISK.in(selector.options()), editorName);
    followed = !follows ? null : followed == null ? new FollowedFiles(loop) : followed;
    return selector.select();
  }
}
