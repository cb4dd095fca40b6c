package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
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

  boolean canStartOn(Showing showing) {
    return !waiting.isEmpty() && showing.isFreeFor(waiting.element().editor);
  }

  void startNext(Showing on) {
    Work work = waiting.remove();
    on.present(work);
    if (work.causesEdits()) {
      // The editor keeps its turn until gopls has dealt with the notification.
      on.running.add(work);
      on.link
          .barrier()
          .thenRun(
              () -> {
                on.running.remove(work);
                onAnswered.run();
              });
    }
    if (work.cancellation == null) {
      return;
    }
    on.running.add(work);
    JsonNode params = on.progress.claim(work);
    Future<?> deadline =
        work.isLong()
            ? completedFuture(null)
            : loop.after(
                ANSWER_LIMIT,
                () -> on.link.abandon("gopls did not answer " + work.method + " in time"));
    on.link
        .request(work.method, params.isMissingNode() ? null : Json.bytes(params), work.cancellation)
        .whenComplete(
            (result, error) -> {
              deadline.cancel(false);
              if (!on.running.remove(work)) {
                return;
              }
              if (error != null) {
                work.reply.completeExceptionally(error);
              } else {
                on.link.engine().markServed();
                if (work.isCommand()) {
                  work.editor.lastingCommands.note(work.params);
                }
                work.applied
                    .thenApply(applied -> work.view.withOwnVersions(result))
                    .whenComplete((own, refusal) -> finish(work, own, refusal));
              }
              onAnswered.run();
            });
  }

  /** Fails all that waits; with {@code mayRetry}, only what has had its second try. */
  void fail(Throwable error, boolean mayRetry) {
    for (Work work : List.copyOf(waiting)) {
      if (!mayRetry || work.retried) {
        waiting.remove(work);
        work.reply.completeExceptionally(error);
      }
      work.retried = true;
    }
  }

  /** Requests that only read are asked again: once after a crash, always after a planned end. */
  void takeBack(Showing ended, boolean planned) {
    List<Work> again =
        ended.running.stream()
            .filter(work -> !work.isCommand() && (planned || !work.retried))
            .toList();
    ended.running.removeAll(again);
    for (int i = again.size() - 1; i >= 0; i--) {
      again.get(i).retried |= !planned;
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
