package dev.goplex.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** The messages that a peer has sent and that nobody has taken yet. Knows no protocol. */
final class Inbox {
  private final List<JsonNode> messages = new ArrayList<>();
  private boolean ended;

  synchronized void add(JsonNode message) {
    messages.add(message);
    notifyAll();
  }

  synchronized void end() {
    ended = true;
    notifyAll();
  }

  synchronized List<JsonNode> untaken() {
    return List.copyOf(messages);
  }

  /** Waits for the first match and removes it. Empty if the peer ends or hangs first. */
  synchronized Optional<JsonNode> take(Predicate<JsonNode> wanted) throws InterruptedException {
    long deadline = System.nanoTime() + Patience.LIMIT.toNanos();
    while (true) {
      for (int i = 0; i < messages.size(); i++) {
        if (wanted.test(messages.get(i))) {
          return Optional.of(messages.remove(i));
        }
      }
      long left = deadline - System.nanoTime();
      if (ended || left <= 0) {
        return Optional.empty();
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
