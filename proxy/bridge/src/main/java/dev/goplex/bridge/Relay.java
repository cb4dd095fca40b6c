package dev.goplex.bridge;

import dev.goplex.connect.Attachment;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Frame;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Carries a client's messages to a daemon and the replies back, and moves to a new daemon when one
 * is lost. The caller's thread sends. The relay's own thread connects and receives.
 */
final class Relay implements Runnable {
  /**
   * A daemon counts as lost if it sends nothing, not even an answer to a ping, for twice this long
   * while a reply is due.
   */
  private static final int SILENCE_MILLIS = 15_000;

  private static final long WRITE_LIMIT_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final long STEADY_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final int MAX_QUICK_LOSSES = 3;

  /** What differs between agents and editors. */
  interface Side {
    Attachment attach() throws IOException;

    /** Writes one message to the client. */
    void deliver(byte[] message);

    /** Tells the client that its request will not be served. */
    void fail(byte[] request, String reason);

    /**
     * Whether a request can safely be sent again. {@code writes} names the tools that change files.
     */
    boolean isRepeatable(byte[] request, List<?> writes);

    /** Whether the client expects messages that it has not asked for. */
    boolean listens();

    /** Keeps a file that the next message names, and that only a remote daemon's machine has. */
    default void store(byte[] file) {}

    /** Called for each message from the daemon that is not a reply, before it is delivered. */
    default void note(byte[] message) {}

    /** Called once a new link has been sent everything in the journal. */
    default void attached() {}

    /** Called when a link has ended. */
    default void detached() {}
  }

  private final Side side;
  private final String program;
  private final Journal journal = new Journal();

  /**
   * Held while writing, so that frames keep the journal's order. Closing the link makes a blocked
   * writer release it.
   */
  private final Object sending = new Object();

  private volatile @Nullable DaemonLink link;
  private boolean wantsDaemon;
  private boolean finishing;
  private volatile boolean finished;
  private boolean delivering;
  private String attachError = "";
  private int quickLosses;

  Relay(Side side, String program) {
    this.side = side;
    this.program = program;
  }

  void start() {
    Thread thread = new Thread(this, "link");
    thread.setDaemon(true);
    thread.start();
  }

  /** Sends a message; with {@code wake}, a daemon is found or started for it. */
  void send(Journal.Kind kind, byte[] message, boolean wake) {
    synchronized (this) {
      if (kind == Journal.Kind.NOTE && !wantsDaemon) {
        return;
      }
      journal.add(kind, message);
      if (wake) {
        wake();
      }
    }
    flush();
  }

  /** Sends a request that is not worth starting a daemon for; false if there is none. */
  boolean sendIfAttached(byte[] request) {
    synchronized (this) {
      if (!wantsDaemon) {
        return false;
      }
      journal.add(Journal.Kind.REQUEST, request);
    }
    flush();
    return true;
  }

  /** Ends the relay, unless a reply is due or it is attaching; true if it has ended. */
  synchronized boolean endIfIdle() {
    if (delivering || journal.awaitsReplies() || (wantsDaemon && link == null)) {
      return false;
    }
    end();
    return true;
  }

  private synchronized void end() {
    finished = true;
    notifyAll();
    DaemonLink open = link;
    if (open != null) {
      closeQuietly(open);
    }
  }

  private static void closeQuietly(DaemonLink open) {
    try {
      open.close();
    } catch (IOException closedAnyway) {
      // The link is being discarded anyway.
    }
  }

  /** Finds or starts a daemon, if none is attached. */
  synchronized void wake() {
    if (!wantsDaemon) {
      wantsDaemon = true;
      notifyAll();
    }
  }

  /**
   * Pings the daemon while a reply is due, and drops the link if the daemon has stopped reading.
   */
  void ping() {
    DaemonLink current = link;
    if (current == null) {
      return;
    }
    try {
      long stalled = current.stalledNanos();
      if (stalled > WRITE_LIMIT_NANOS) {
        current.close();
      } else if (stalled < 0 && journal.awaitsReplies()) {
        current.write(Frame.of(Frame.Type.PING));
      }
    } catch (IOException lost) {
      // The receiving thread notices too.
    }
  }

  /**
   * Waits for a daemon that is being started, then briefly for the replies that are due.
   *
   * @return false if the last attempt to attach failed
   */
  synchronized boolean finish(long graceMillis) throws InterruptedException {
    finishing = true;
    while (wantsDaemon && link == null && (attachError.isEmpty() || journal.awaitsReplies())) {
      wait();
    }
    long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(graceMillis);
    while ((delivering || journal.awaitsReplies()) && end - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    // A JVM's exit waits 300 ms for a thread that is blocked in a read.
    end();
    return attachError.isEmpty();
  }

  @Override
  public void run() {
    try {
      while (awaitWantsDaemon()) {
        Attachment attachment = attach();
        if (attachment != null) {
          serve(attachment);
        }
      }
    } catch (InterruptedException exiting) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error fatal) {
      // Without this thread no reply would ever come. So the bridge exits, which its client notices
      // and can answer with a restart.
      System.err.println(program + ": cannot go on after " + fatal + "; restart it");
      System.exit(1);
    }
  }

  /** False once the relay has ended. */
  private synchronized boolean awaitWantsDaemon() throws InterruptedException {
    while (!wantsDaemon && !finished) {
      wait();
    }
    return !finished;
  }

  private @Nullable Attachment attach() {
    try {
      return side.attach();
    } catch (IOException | IllegalArgumentException e) {
      String reason = String.valueOf(e.getMessage());
      List<byte[]> failed;
      synchronized (this) {
        if (!reason.equals(attachError)) {
          System.err.println(program + ": " + reason);
        }
        attachError = reason;
        wantsDaemon = e instanceof RemoteConnector.Unreachable && side.listens() && !finishing;
        delivering = true;
        failed = journal.abandon();
      }
      fail(failed, reason);
      return null;
    }
  }

  private void serve(Attachment attachment) {
    long begun = System.nanoTime();
    boolean planned = false;
    synchronized (this) {
      link = attachment.link();
      attachError = "";
      notifyAll();
    }
    try (DaemonLink open = attachment.link()) {
      open.readTimeout(SILENCE_MILLIS);
      flush();
      side.attached();
      receiveUntilGoodbye(open);
      planned = true;
    } catch (IOException lost) {
      quickLosses = System.nanoTime() - begun < STEADY_NANOS ? quickLosses + 1 : 1;
    }
    if (finished) {
      return;
    }
    side.detached();
    List<byte[]> failed;
    synchronized (sending) {
      synchronized (this) {
        link = null;
        delivering = true;
        failed =
            journal.rewind(
                planned ? null : request -> side.isRepeatable(request, attachment.writes()));
        wantsDaemon =
            journal.awaitsReplies()
                || (!planned && side.listens() && quickLosses <= MAX_QUICK_LOSSES);
      }
    }
    fail(
        failed,
        "the connection to the goplex daemon was lost during this request, which may or may not have taken effect; see \"goplex logs\"");
  }

  private void receiveUntilGoodbye(DaemonLink open) throws IOException {
    int silences = 0;
    while (true) {
      if (!open.awaitFrame()) {
        silences = journal.awaitsReplies() ? silences + 1 : 0;
        if (silences == 2) {
          throw new IOException("the daemon is silent");
        }
        continue;
      }
      silences = 0;
      Frame frame = open.read();
      if (frame.type == Frame.Type.REPLY) {
        reply(frame);
      } else if (frame.type == Frame.Type.MESSAGE) {
        side.note(frame.payload);
        side.deliver(frame.payload);
      } else if (frame.type == Frame.Type.FILE) {
        side.store(frame.payload);
      } else if (frame.type == Frame.Type.CHECKPOINT) {
        journal.compact(frame.ticket, frame.payload);
      } else if (frame.type == Frame.Type.GOODBYE) {
        return;
      }
    }
  }

  private void reply(Frame frame) {
    setDelivering(true);
    if (journal.settle(frame.ticket) && frame.payload.length > 0) {
      side.deliver(frame.payload);
    }
    setDelivering(false);
  }

  private void fail(List<byte[]> requests, String reason) {
    for (byte[] request : requests) {
      side.fail(request, reason);
    }
    setDelivering(false);
  }

  /** Replies that have left the journal, but are not yet written, keep {@link #finish} waiting. */
  private synchronized void setDelivering(boolean now) {
    delivering = now;
    notifyAll();
  }

  private void flush() {
    synchronized (sending) {
      DaemonLink current = link;
      try {
        if (current != null) {
          for (Frame frame : journal.takeUnsent()) {
            current.write(frame);
          }
        }
      } catch (IOException lost) {
        // The receiving thread notices too, and rewinds the journal.
      }
    }
  }
}
