package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The work of a session's editors. It goes to gopls in order, each piece under its own view. */
final class WorkQueue {
  private static final int REQUEST_CANCELLED = -32800;
  private static final Duration ANSWER_LIMIT = Duration.ofMinutes(10);

  private final Loop loop;
  private final Runnable onAnswered;
  private final Deque<Work> waiting = new ArrayDeque<>();

  WorkQueue(Loop loop, Runnable onAnswered) {
    this.loop = loop;
    this.onAnswered = onAnswered;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** A view that was only to be shown gives way to the same editor's next. */
  void add(Work work) {
    Work last = waiting.peekLast();
    if (last != null && last.method.isEmpty() && last.editor.equals(work.editor) && !work.isAside) {
      waiting.removeLast();
    }
    waiting.add(work);
  }

  void dropIfCancelled(Work work) {
    work.onCancel(
        () -> {
          if (waiting.remove(work)) {
            work.reply.completeExceptionally(
                new RpcError(REQUEST_CANCELLED, "the request was cancelled"));
          }
        });
  }

  boolean canStartOn(SessionConnection connection) {
    return !waiting.isEmpty() && connection.isFreeFor(waiting.element().editor);
  }

  /** Shows gopls the next work's view, and sends its message. */
  void startNext(SessionConnection on) {
    Work work = waiting.remove();
    on.present(work);
    if (work.causesEdits()) {
      holdTurnUntilHandled(work, on);
    }
    if (work.cancellation != null) {
      send(work, work.cancellation, on);
    }
  }

  /** An edit that gopls sends while it handles the notification must go to this editor. */
  private void holdTurnUntilHandled(Work notification, SessionConnection on) {
    on.running.add(notification);
    on.link
        .barrier()
        .thenRun(
            () -> {
              on.running.remove(notification);
              onAnswered.run();
            });
  }

  private void send(Work request, Cancellation cancellation, SessionConnection on) {
    on.running.add(request);
    JsonNode params = on.progress.claim(request);
    Future<?> deadline =
        request.isLong()
            ? completedFuture(null)
            : loop.after(
                ANSWER_LIMIT,
                () -> on.link.abandon("gopls did not answer " + request.method + " in time"));
    on.link
        .request(request.method, params.isMissingNode() ? null : Json.bytes(params), cancellation)
        .whenComplete(
            (result, error) -> {
              deadline.cancel(false);
              // It is no longer there if it has been taken back for another try.
              if (on.running.remove(request)) {
                if (error == null) {
                  replyOnceEditsAreApplied(request, result, on);
                } else {
                  request.reply.completeExceptionally(error);
                }
                onAnswered.run();
              }
            });
  }

  private static void replyOnceEditsAreApplied(Work request, byte[] result, SessionConnection on) {
    on.link.engine().markServed();
    if (request.isCommand()) {
      request.editor.lastingCommands.note(request.params);
    }
    request
        .applied
        .thenApply(applied -> request.view.withOwnVersions(result))
        .whenComplete((own, refusal) -> finish(request, own, refusal));
  }

  /** Fails all that waits, except the work that may be repeated after such an error. */
  void fail(Throwable error) {
    for (Work work : List.copyOf(waiting)) {
      if (RetryPolicy.Cause.of(error).filter(work::takeRetry).isEmpty()) {
        waiting.remove(work);
        work.reply.completeExceptionally(error);
      }
    }
  }

  /**
   * Queues again, in their order, the requests of an ended connection that only read and may be
   * repeated.
   */
  void takeBack(SessionConnection ended, RetryPolicy.Cause cause) {
    List<Work> again =
        ended.running.stream().filter(work -> !work.isCommand() && work.takeRetry(cause)).toList();
    ended.running.removeAll(again);
    for (int i = again.size() - 1; i >= 0; i--) {
      waiting.addFirst(again.get(i));
    }
  }

  private static void finish(Work work, byte[] result, @Nullable Throwable error) {
    if (error == null) {
      work.reply.complete(result);
    } else {
      work.reply.completeExceptionally(error);
    }
  }
}
