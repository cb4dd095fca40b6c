package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.wire.Frame;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a new daemon would have to be told: the messages that built the client's state, and the
 * requests that await a reply, in the order in which the client sent them.
 */
final class Journal {
  enum Kind {
    /** Sent once, and forgotten. */
    NOTE,
    /** Held until it is answered. */
    REQUEST,
    /** A request that is held for good, and replayed once it is answered. */
    OPENING,
    /** Held for good; it is answered already, or needs no answer. */
    STATE
  }

  /** Decides whether a request that a lost daemon may have begun can be sent again. */
  interface Retry {
    boolean isRepeatable(byte[] request);
  }

  private static final class Entry {
    final int ticket;
    final byte[] message;
    Kind kind;

    /** The entry's position among the messages sent on this link, from 1; 0 until it is sent. */
    int position;

    boolean lostOnce;

    Entry(int ticket, Kind kind, byte[] message) {
      this.ticket = ticket;
      this.kind = kind;
      this.message = message;
    }

    boolean awaitsReply() {
      return kind == Kind.REQUEST || kind == Kind.OPENING;
    }
  }

  private final Map<Integer, Entry> held = new LinkedHashMap<>();
  private final List<Entry> unsent = new ArrayList<>();
  private int lastTicket;
  private int sent;
  private int awaited;

  synchronized void add(Kind kind, byte[] message) {
    Entry entry = entry(kind, message);
    unsent.add(entry);
    if (kind != Kind.NOTE) {
      held.put(entry.ticket, entry);
    }
    awaited += entry.awaitsReply() ? 1 : 0;
  }

  /** The frames that the link has yet to carry. From now on they count as sent. */
  synchronized List<Frame> takeUnsent() {
    List<Frame> frames = new ArrayList<>(unsent.size());
    for (Entry entry : unsent) {
      entry.position = ++sent;
      Frame.Type type = entry.kind == Kind.STATE ? Frame.Type.REPLAY : Frame.Type.MESSAGE;
      frames.add(
          new Frame(type, entry.awaitsReply() ? entry.ticket : Frame.NO_TICKET, entry.message));
    }
    unsent.clear();
    return frames;
  }

  /**
   * Marks a ticket's request as answered. Only the caller that gets true may reply to it, so that
   * no request is answered twice.
   */
  synchronized boolean settle(int ticket) {
    Entry entry = held.get(ticket);
    if (entry == null || !entry.awaitsReply()) {
      return false;
    }
    if (entry.kind == Kind.OPENING) {
      entry.kind = Kind.STATE;
    } else {
      held.remove(ticket);
    }
    awaited--;
    return true;
  }

  synchronized boolean awaitsReplies() {
    return awaited > 0;
  }

  /**
   * Applies a checkpoint. The state messages among the link's first {@code count} messages are
   * replaced by the equivalent messages in {@code lines}, one on each line.
   */
  synchronized void compact(int count, byte[] lines) {
    List<Entry> later = new ArrayList<>(held.values());
    held.clear();
    for (String line : new String(lines, ISO_8859_1).split("\n", -1)) {
      Entry entry = entry(Kind.STATE, line.getBytes(ISO_8859_1));
      entry.position = count;
      held.put(entry.ticket, entry);
    }
    for (Entry entry : later) {
      if (entry.kind != Kind.STATE || entry.position == 0 || entry.position > count) {
        held.put(entry.ticket, entry);
      }
    }
  }

  /**
   * Makes all that is held unsent again, for the next link.
   *
   * @param retry null if the daemon said that it had begun nothing
   * @return the requests that must not be sent again, which the caller now has to answer
   */
  synchronized List<byte[]> rewind(@Nullable Retry retry) {
    List<byte[]> failed = new ArrayList<>();
    for (Entry entry : new ArrayList<>(held.values())) {
      if (retry != null && entry.awaitsReply() && entry.position > 0) {
        if (entry.lostOnce || !retry.isRepeatable(entry.message)) {
          failed.add(remove(entry));
        }
        entry.lostOnce = true;
      }
    }
    unsendAll();
    return failed;
  }

  /** Gives up every request, which the caller now has to answer. */
  synchronized List<byte[]> abandon() {
    List<byte[]> failed = new ArrayList<>();
    for (Entry entry : new ArrayList<>(held.values())) {
      if (entry.awaitsReply()) {
        failed.add(remove(entry));
      }
    }
    unsendAll();
    return failed;
  }

  private void unsendAll() {
    unsent.clear();
    sent = 0;
    for (Entry entry : held.values()) {
      entry.position = 0;
      unsent.add(entry);
    }
  }

  private byte[] remove(Entry entry) {
    held.remove(entry.ticket);
    awaited--;
    return entry.message;
  }

  private Entry entry(Kind kind, byte[] message) {
    do {
      lastTicket++;
    } while (lastTicket == Frame.NO_TICKET || held.containsKey(lastTicket));
    return new Entry(lastTicket, kind, message);
  }
}
