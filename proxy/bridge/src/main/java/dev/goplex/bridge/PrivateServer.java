package dev.goplex.bridge;

import dev.goplex.wire.Heading;
import dev.goplex.wire.LspHeaders;
import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * The private gopls that serves an editor while it works in no module. Messages pass both ways as
 * they are. If gopls exits of itself, the bridge exits with its code.
 */
final class PrivateServer implements Runnable {
  private static final long GRACE_SECONDS = 3;

  private final Process process;
  private final Relay.Side editor;
  private final Thread reader = new Thread(this, "private gopls");

  /** The ids of the editor's requests that gopls has yet to answer. */
  private final Set<Object> awaited = Collections.synchronizedSet(new HashSet<>());

  /** Guarded by this, which is held while a message is delivered. */
  private boolean retired;

  private volatile boolean finishing;

  private PrivateServer(Process process, Relay.Side editor) {
    this.process = process;
    this.editor = editor;
  }

  static PrivateServer start(Path gopls, List<String> flags, Relay.Side editor) throws IOException {
    PrivateServer server =
        new PrivateServer(PrivateGopls.start(gopls, flags, ProcessBuilder.Redirect.PIPE), editor);
    server.reader.setDaemon(true);
    server.reader.start();
    return server;
  }

  void send(Heading heading, byte[] message) {
    try {
      byte[] id = heading.id();
      if (id != null && heading.isRequest()) {
        awaited.add(PlainJson.parse(id));
      }
      OutputStream input = process.getOutputStream();
      input.write(LspHeaders.of(message));
      input.write(message);
      input.flush();
    } catch (IOException ended) {
      // gopls has exited, and its exit code tells how.
    }
  }

  boolean owesReplies() {
    return !awaited.isEmpty();
  }

  /** Ends gopls. Once this returns, the editor hears no more from it. */
  synchronized void retire() {
    retired = true;
    process.destroyForcibly();
  }

  /** Ends gopls's input, lets it finish, and returns its exit code. */
  int finish() throws InterruptedException {
    finishing = true;
    try {
      process.getOutputStream().close();
    } catch (IOException ended) {
      // It has exited already.
    }
    if (!process.waitFor(GRACE_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly();
    }
    reader.join(TimeUnit.SECONDS.toMillis(GRACE_SECONDS));
    return process.waitFor();
  }

  /** Passes on what gopls writes. */
  @Override
  public void run() {
    Stdio output = new Stdio(process.getInputStream(), OutputStream.nullOutputStream());
    try {
      for (byte[] message = output.readBody(); message != null; message = output.readBody()) {
        deliver(message);
      }
    } catch (IOException unreadable) {
      if (isServing()) {
        System.err.println(LspBridge.PROGRAM + ": cannot read gopls: " + unreadable.getMessage());
        process.destroyForcibly();
      }
    }
    if (isServing()) {
      System.exit(process.onExit().join().exitValue());
    }
  }

  private synchronized boolean isServing() {
    return !retired && !finishing;
  }

  private synchronized void deliver(byte[] message) throws IOException {
    if (retired) {
      return;
    }
    Heading heading = Heading.of(message, EditorCleanup.NOTIFICATIONS);
    byte[] id = heading.id();
    if (!heading.method().isEmpty()) {
      editor.note(message);
    } else if (id != null) {
      awaited.remove(PlainJson.parse(id));
    }
    editor.deliver(message);
  }
}
