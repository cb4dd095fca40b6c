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

  /**
   * gopls's answer to {@code initialize}, with {@code goplex.goto} added to its commands if test
   * links are on.
   */
  public JsonNode greeting(JsonNode gopls) {
    JsonNode greeting = gopls.deepCopy();
    if (isOn(Option.TEST_LINKS)
        && greeting.at("/capabilities/executeCommandProvider/commands") instanceof ArrayNode all) {
      all.add(GoTo.COMMAND);
    }
    return greeting;
  }

  /**
   * The reply to a request that has been submitted to a session: gopls's answer, improved by each
   * extra that applies.
   */
  public CompletableFuture<byte[]> reply(EditorSession session, Work work) {
    Path path =
        METHODS.contains(work.method) ? View.pathOf(work.params.path("textDocument")) : null;
    if (path == null || !path.toString().endsWith(".go")) {
      return work.reply;
    }
    GoFileRequest fileRequest = new GoFileRequest(loop, session, work, path);
    return work.reply.thenCompose(
        answer -> {
          List<Extra> applicable =
              ALL.stream().filter(extra -> applies(extra, fileRequest, answer)).toList();
          if (applicable.isEmpty()) {
            return completedFuture(answer);
          }
          CompletableFuture<byte[]> reply = new CompletableFuture<>();
          work.onCancel(() -> reply.complete(answer));
          loop.<byte[]>offload(
                  worker, () -> reply.isDone() ? answer : improve(applicable, fileRequest, answer))
              .whenComplete(
                  (better, error) -> {
                    session.endAside(work);
                    reply.complete(error == null ? better : answer);
                  });
          return reply;
        });
  }

  private boolean applies(Extra extra, GoFileRequest fileRequest, byte[] answer) {
    try {
      return extra.mayApply(fileRequest, answer) && isOn(extra.option());
    } catch (RuntimeException e) {
      logIfUnexpected(e);
      return false;
    }
  }

  private byte[] improve(List<Extra> applicable, GoFileRequest fileRequest, byte[] answer) {
    byte[] best = answer;
    for (Extra extra : applicable) {
      try {
        best = extra.improve(fileRequest, Json.parse(best)).map(Json::bytes).orElse(best);
      } catch (RuntimeException e) {
        logIfUnexpected(e);
      }
    }
    return best;
  }

  /**
   * Logs the failure if it is a bug in goplex. Errors from gopls are normal in broken code, and are
   * not logged.
   */
  private void logIfUnexpected(RuntimeException failure) {
    log.explain(failure);
  }

  private boolean isOn(Option option) {
    return option.in(options.get()).equals("on");
  }
}
