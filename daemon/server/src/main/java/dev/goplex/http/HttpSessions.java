package dev.goplex.http;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.loop.Loop;
import dev.goplex.wire.Handshake;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The conversations that outlast a request, by their secret ids. Those that are abandoned expire.
 */
final class HttpSessions {
  private static final int MAX_SESSIONS = 4096;

  /** One agent's session. */
  final class Entry {
    final String id = HexFormat.of().formatHex(Handshake.nonce(), 0, 16);
    final Conversation conversation;
    private final Set<Response> open = new HashSet<>();
    private Future<?> expiry = completedFuture(null);

    private Entry(Conversation conversation) {
      this.conversation = conversation;
    }

    /** The session does not expire while this response is open. */
    void holdFor(Response response) {
      expiry.cancel(false);
      open.add(response);
      response
          .over()
          .thenRun(
              () -> {
                if (open.remove(response) && open.isEmpty()) {
                  expiry = loop.after(life.get(), this::end);
                }
              });
    }

    void end() {
      if (entries.remove(id) != null) {
        expiry.cancel(false);
        List<Response> streams = List.copyOf(open);
        open.clear();
        clients.detach(conversation);
        streams.stream().filter(Response::hasBegun).forEach(Response::end);
      }
    }
  }

  private final Loop loop;
  private final Clients clients;
  private final Supplier<Duration> life;
  private final Map<String, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);

  HttpSessions(Loop loop, Clients clients, Supplier<Duration> life) {
    this.loop = loop;
    this.clients = clients;
    this.life = life;
  }

  /**
   * Opens a session. At the limit, it first ends the least recently used session that has no open
   * response.
   */
  Entry open(Conversation conversation, Response first) {
    if (entries.size() >= MAX_SESSIONS) {
      entries.values().stream()
          .filter(entry -> entry.open.isEmpty())
          .findFirst()
          .ifPresent(Entry::end);
    }
    Entry entry = new Entry(conversation);
    entries.put(entry.id, entry);
    clients.attach(conversation);
    entry.holdFor(first);
    return entry;
  }

  @Nullable Entry get(String id) {
    return entries.get(id);
  }
}
