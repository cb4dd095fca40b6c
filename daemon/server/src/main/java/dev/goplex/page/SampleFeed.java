package dev.goplex.page;

import dev.goplex.http.Response;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Sends every open page the same sample each second. With no page open it has no timer. */
final class SampleFeed {
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final int MAX_STREAMS = 32;

  private final Loop loop;
  private final Log log;
  private final Supplier<CompletableFuture<byte[]>> sampler;
  private final Set<Response> streams = new HashSet<>();
  private boolean running;

  SampleFeed(Loop loop, Log log, Supplier<CompletableFuture<byte[]>> sampler) {
    this.loop = loop;
    this.log = log;
    this.sampler = sampler;
  }

  void subscribe(Response stream) {
    if (streams.size() >= MAX_STREAMS) {
      stream.refuse(
          HttpResponseStatus.SERVICE_UNAVAILABLE,
          MAX_STREAMS + " pages are open, which is the limit; close one");
      return;
    }
    streams.add(stream);
    stream.over().thenRun(() -> streams.remove(stream));
    stream.begin(Response.EVENTS);
    if (!running) {
      round();
    }
  }

  private void round() {
    running = !streams.isEmpty();
    if (running) {
      sampler
          .get()
          .exceptionally(error -> Json.bytes(Json.object("error", log.explain(error))))
          .thenAccept(
              sample -> {
                loop.after(PERIOD, this::round);
                List.copyOf(streams).forEach(stream -> stream.event("sample", sample));
              });
    }
  }
}
