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

/**
 * The queued work of a session's editors. It goes to gopls in order, and each item's view is shown
 * to gopls first.
 */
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

  /**
   * Appends work. If the last queued item only shows a view of the same editor, the new work
   * replaces it, unless the new work is a helper request.
   */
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
  void startNext(SessionConnection connection) {
    Work work = waiting.remove();
    connection.showViewAndNotify(work);
    if (work.causesEdits()) {
      markRunningUntilHandled(work, connection);
    }
    if (work.cancellation != null) {
      send(work, work.cancellation, connection);
    }
  }

  /**
   * Counts a notification as running until gopls has handled it, so that any edit that gopls sends
   * meanwhile goes to the notification's editor.
   */
  private void markRunningUntilHandled(Work notification, SessionConnection connection) {
    connection.running.add(notification);
    connection
        .link
        .barrier()
        .thenRun(
            () -> {
              connection.running.remove(notification);
              onAnswered.run();
            });
  }

  private void send(Work request, Cancellation cancellation, SessionConnection connection) {
    connection.running.add(request);
    JsonNode params = connection.progress.withUniqueToken(request);
    Future<?> deadline =
        request.isLong()
            ? completedFuture(null)
            : loop.after(
                ANSWER_LIMIT,
                () ->
                    connection.link.abandon("gopls did not answer " + request.method + " in time"));
    connection
        .link
        .request(request.method, params.isMissingNode() ? null : Json.bytes(params), cancellation)
        .whenComplete(
            (result, error) -> {
              deadline.cancel(false);
              // The request is no longer listed as running if it has been queued again for a retry.
              if (connection.running.remove(request)) {
                if (error == null) {
                  replyOnceEditsAreApplied(request, result, connection);
                } else {
                  request.reply.completeExceptionally(error);
                }
                onAnswered.run();
              }
            });
  }

  private static void replyOnceEditsAreApplied(
      Work request, byte[] result, SessionConnection connection) {
    connection.link.engine().markServed();
    if (request.isCommand()) {
      request.editor.lastingCommands.note(request.params);
    }
    request
        .applied
        .thenApply(applied -> request.view.withEditorVersions(result))
        .whenComplete((own, refusal) -> finish(request, own, refusal));
  }

  /** Fails all waiting work, except the work that may be retried after this kind of error. */
  void fail(Throwable error) {
    for (Work work : List.copyOf(waiting)) {
      if (RetryPolicy.Cause.of(error).filter(work::takeRetry).isEmpty()) {
        waiting.remove(work);
        work.reply.completeExceptionally(error);
      }
    }
  }

  /**
   * Puts the unanswered work of a lost connection back at the front of the queue, in its order.
   * Commands, and work with no retry left, are not repeated.
   */
  void requeueUnanswered(SessionConnection ended, RetryPolicy.Cause cause) {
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
