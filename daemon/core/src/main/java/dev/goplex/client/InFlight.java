package dev.goplex.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Cancellation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One client's requests that await a reply. Several may have the same id. */
public final class InFlight {
  public static final int LIMIT = 10_000;
  public static final String OVER_LIMIT =
      "more than the limit of " + LIMIT + " requests await a reply";

  private final Map<Cancellation, JsonNode> ids = new HashMap<>();

  /** Adds a request. The returned cancellation also identifies the request in {@link #remove}. */
  public Cancellation add(JsonNode id) {
    Cancellation request = new Cancellation();
    ids.put(request, id);
    return request;
  }

  public void remove(Cancellation request) {
    ids.remove(request);
  }

  public int size() {
    return ids.size();
  }

  public void cancel(JsonNode id) {
    ids.keySet().stream()
        .filter(request -> id.equals(ids.get(request)))
        .toList()
        .forEach(Cancellation::cancel);
  }

  public void cancelAll() {
    List.copyOf(ids.keySet()).forEach(Cancellation::cancel);
  }
}
