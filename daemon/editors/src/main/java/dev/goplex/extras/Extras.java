package dev.goplex.extras;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.goplex.editors.EditorSession;
import dev.goplex.editors.View;
import dev.goplex.editors.Work;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Option;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Runs the extras for one editor. */
public final class Extras {
  private static final List<Extra> ALL =
      List.of(
          new TestLinks(),
          new TestFirstFix(),
          new LiteralHover(),
          new KeyedCompletion(),
          new NarrowCompletion());
  private static final Set<String> METHODS =
      Set.of(Extra.CODE_ACTION, Extra.COMPLETION, TestLinks.CODE_LENS, LiteralHover.HOVER);

  private final Loop loop;
  private final Log log;
  private final Supplier<Map<String, String>> options;
  private final Executor worker = Loop.serial("extras");

  /** {@code options} gives the editor's {@code GOPLEX_*} options, and is asked at each request. */
  public Extras(Loop loop, Log log, Supplier<Map<String, String>> options) {
    this.loop = loop;
    this.log = log;
    this.options = options;
  }

  /** gopls's answer to {@code initialize}, with our command. */
  public JsonNode greeting(JsonNode gopls) {
    JsonNode greeting = gopls.deepCopy();
    if (isOn(Option.TEST_LINKS)
        && greeting.at("/capabilities/executeCommandProvider/commands") instanceof ArrayNode all) {
      all.add(GoTo.COMMAND);
    }
    return greeting;
  }

  /** The reply to a request that a session has been given. */
  public CompletableFuture<byte[]> reply(EditorSession session, Work work) {
    Path path =
        METHODS.contains(work.method) ? View.pathOf(work.params.path("textDocument")) : null;
    if (path == null || !path.toString().endsWith(".go")) {
      return work.reply;
    }
    GoFileRequest fileRequest = new GoFileRequest(loop, session, work, path);
    return work.reply.thenCompose(
        answer -> {
          List<Extra> due =
              ALL.stream().filter(extra -> isDue(extra, fileRequest, answer)).toList();
          if (due.isEmpty()) {
            return completedFuture(answer);
          }
          CompletableFuture<byte[]> reply = new CompletableFuture<>();
          work.onCancel(() -> reply.complete(answer));
          loop.<byte[]>offload(
                  worker, () -> reply.isDone() ? answer : improve(due, fileRequest, answer))
              .whenComplete(
                  (better, error) -> {
                    session.endAside(work);
                    reply.complete(error == null ? better : answer);
                  });
          return reply;
        });
  }

  private boolean isDue(Extra extra, GoFileRequest fileRequest, byte[] answer) {
    try {
      return extra.mayApply(fileRequest, answer) && isOn(extra.option());
    } catch (RuntimeException e) {
      note(e);
      return false;
    }
  }

  private byte[] improve(List<Extra> due, GoFileRequest fileRequest, byte[] answer) {
    byte[] best = answer;
    for (Extra extra : due) {
      try {
        best = extra.improve(fileRequest, Json.parse(best)).map(Json::bytes).orElse(best);
      } catch (RuntimeException e) {
        note(e);
      }
    }
    return best;
  }

  /** Logs a bug of ours. That gopls refuses something in broken code is no news. */
  private void note(RuntimeException failure) {
    log.explain(failure);
  }

  private boolean isOn(Option option) {
    return option.in(options.get()).equals("on");
  }
}
