package dev.goplex.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The attached clients, and the count of their messages that await a reply. */
public final class Clients {
  private static final int MAX_NAME_CHARS = 100;

  private final Loop loop;
  private final Log log;
  private final Map<Conversation, Long> lastHeard = new LinkedHashMap<>();
  private final Set<Conversation> neverSentMessage = new HashSet<>();

  private final List<CompletableFuture<Void>> awaitingLull = new ArrayList<>();
  private CompletableFuture<Void> nextMessage = new CompletableFuture<>();
  private long lastLeft;
  private int unanswered;
  private boolean draining;

  public Clients(Loop loop, Log log) {
    this.loop = loop;
    this.log = log;
    this.lastLeft = loop.now();
  }

  /** A name from a client's greeting, cut to a length that is fit to show. */
  public static String nameIn(JsonNode clientInfo) {
    String name = clientInfo.path("name").asText("unknown");
    return name.substring(0, Math.min(name.length(), MAX_NAME_CHARS));
  }

  public void attach(Conversation client) {
    loop.check();
    lastHeard.put(client, loop.now());
    neverSentMessage.add(client);
  }

  public void detach(Conversation client) {
    if (lastHeard.remove(client) != null) {
      // Commands such as "goplex dashboard" attach without sending a message, so their leaving is
      // not logged.
      if (!neverSentMessage.remove(client)) {
        log.event(client.protocol() + " client " + client.name() + " left");
      }
      lastLeft = loop.now();
      client.close();
    }
  }

  /**
   * Passes a message to its client's conversation. Returns false, and does nothing, if the daemon
   * is draining or the client is not attached.
   */
  public boolean deliver(Conversation client, byte[] message, Exchange exchange) {
    loop.check();
    if (draining || lastHeard.replace(client, loop.now()) == null) {
      return false;
    }
    neverSentMessage.remove(client);
    nextMessage.complete(null);
    unanswered++;
    CountedExchange counted = new CountedExchange(exchange);
    try {
      client.receive(message, counted);
    } catch (RuntimeException | Error bug) {
      // The transport drops the connection, so this reply will never come.
      counted.settle();
      throw bug;
    }
    return true;
  }

  /** Stops accepting messages, and completes when all accepted messages have been answered. */
  public CompletableFuture<Void> drain() {
    draining = true;
    return lull();
  }

  /** Completes at the next moment when no message awaits a reply. */
  public CompletableFuture<Void> lull() {
    CompletableFuture<Void> lull = new CompletableFuture<>();
    awaitingLull.add(lull);
    completeLullsIfIdle();
    return lull;
  }

  /**
   * Completes when the next message from any client arrives. Each call replaces the future of the
   * call before, which then never completes.
   */
  public CompletableFuture<Void> nextMessage() {
    nextMessage = new CompletableFuture<>();
    return nextMessage;
  }

  /** How long there has been no client. */
  public Duration timeAlone() {
    return isEmpty() ? loop.since(lastLeft) : Duration.ZERO;
  }

  public int count() {
    return lastHeard.size();
  }

  public boolean isEmpty() {
    return lastHeard.isEmpty();
  }

  public List<ObjectNode> describe() {
    return lastHeard.entrySet().stream()
        .map(
            client ->
                Json.object(
                    "name", client.getKey().name(),
                    "protocol", client.getKey().protocol(),
                    "idleSeconds", loop.since(client.getValue()).toSeconds()))
        .toList();
  }

  private void completeLullsIfIdle() {
    if (unanswered == 0 && !awaitingLull.isEmpty()) {
      List<CompletableFuture<Void>> due = List.copyOf(awaitingLull);
      awaitingLull.clear();
      due.forEach(lull -> lull.complete(null));
    }
  }

  private final class CountedExchange implements Exchange {
    private final Exchange exchange;
    private boolean replied;
    private boolean settled;

    CountedExchange(Exchange exchange) {
      this.exchange = exchange;
    }

    @Override
    public void send(byte[] message) {
      if (!replied) {
        exchange.send(message);
      }
    }

    @Override
    public void reply(byte @Nullable [] message) {
      if (replied) {
        throw new IllegalStateException("a second reply to one message");
      }
      replied = true;
      try {
        exchange.reply(message);
      } finally {
        settle();
      }
    }

    void settle() {
      if (!settled) {
        settled = true;
        unanswered--;
        completeLullsIfIdle();
      }
    }
  }
}
