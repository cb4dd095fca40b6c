package dev.goplex.bench;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.Patience;
import dev.goplex.harness.SseClient;
import dev.goplex.harness.ToolResult;
import dev.goplex.harness.UrlAgent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Consumer;

/** Agents that come by URL: the time of their calls, and what many of them cost. */
final class UrlClients implements Scenario {
  private static final int MANY = 200;
  private static final Figure CALL =
      new Figure(
          "url-call",
          "a repeated `go_symbol_references` by HTTP",
          Unit.MILLISECONDS,
          new Target.Fraction(1, Contender.GOPLS_LISTEN));
  private static final Figure UNCACHED =
      new Figure(
          "url-uncached",
          "an uncached `go_symbol_references` by HTTP",
          Unit.MILLISECONDS,
          new Target.Within(5, 1, Contender.GOPLS_LISTEN));
  private static final Figure MEMORY =
      new Figure(
          "url-memory",
          MANY + " URL clients at once: memory of the daemon's JVM",
          Unit.MEGABYTES,
          new Target.AtMost(120));

  @Override
  public List<Figure> figures() {
    return List.of(CALL, UNCACHED, MEMORY);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX, Contender.GOPLS_LISTEN);
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy projectCopy = trial.projectCopy();
    if (trial.contender().isGoplex()) {
      URI url = UrlAgent.printedBy(projectCopy.sandbox().goplex("url").in(projectCopy.copy()));
      Map<Figure, Double> values = new HashMap<>(calls(trial, url.resolve("/sse")));
      values.put(MEMORY, crowd(trial, url));
      return values;
    }
    int port = freePort();
    Child gopls =
        trial
            .contender()
            .command()
            .apply(projectCopy.sandbox())
            .args("127.0.0.1:" + port)
            .in(projectCopy.copy())
            .start();
    try {
      return calls(trial, URI.create("http://127.0.0.1:" + port + "/"));
    } finally {
      gopls.process().destroy();
    }
  }

  /** Both servers are asked over HTTP+SSE, the only transport that gopls has. */
  private static Map<Figure, Double> calls(Trial trial, URI sse) {
    ProjectCopy projectCopy = trial.projectCopy();
    try (SseClient client =
        Patience.await("the server to listen")
            .ignoreException(ConnectException.class)
            .until(() -> SseClient.connect(sse), Optional::isPresent)
            .orElseThrow()) {
      Consumer<String> references =
          symbol ->
              projectCopy.expectReferences(symbol, ask(client, projectCopy.referencesTo(symbol)));
      references.accept(projectCopy.project().symbol());
      trial.awaitQuiet();
      return Map.of(
          CALL,
              Stopwatch.median(
                  Collections.nCopies(trial.repeats(100), projectCopy.project().symbol()),
                  references),
          UNCACHED, Stopwatch.median(projectCopy.otherSymbols(trial.repeats(50)), references));
    }
  }

  /** The highest reading while all of them work, and keep their streams open. */
  private static double crowd(Trial trial, URI url) {
    ProjectCopy projectCopy = trial.projectCopy();
    long daemon = projectCopy.sandbox().status().daemon().pid();
    List<String> symbols = projectCopy.otherSymbols(trial.repeats(50));
    AtomicInteger next = new AtomicInteger();
    Queue<UrlAgent.Answer> streams = new ConcurrentLinkedQueue<>();
    CompletableFuture<Double> work =
        CompletableFuture.supplyAsync(
            () ->
                Stopwatch.together(
                    trial.repeats(MANY),
                    () -> {
                      UrlAgent agent = new UrlAgent(url);
                      streams.add(agent.listen());
                      String symbol = symbols.get(next.getAndIncrement() % symbols.size());
                      ProjectCopy.expect(
                          agent.call("go_workspace"), projectCopy.project().module());
                      ProjectCopy.expect(agent.call("go_search", "query", symbol), symbol + " (");
                      JsonNode call =
                          Agent.message(
                              "references", "tools/call", projectCopy.referencesTo(symbol));
                      projectCopy.expectReferences(
                          symbol, ToolResult.of(agent.post(call).reply()).answer());
                    }));
    DoubleAccumulator peak = new DoubleAccumulator(Math::max, 0);
    Patience.await("all answers")
        .pollInterval(Duration.ofMillis(100))
        .until(
            () -> {
              boolean done = work.isDone();
              peak.accumulate(Footprint.pss(daemon));
              return done;
            });
    work.join();
    streams.forEach(UrlAgent.Answer::close);
    return peak.get();
  }

  private static String ask(SseClient client, JsonNode call) {
    try {
      return ToolResult.of(client.request("tools/call", call)).answer();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static int freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
