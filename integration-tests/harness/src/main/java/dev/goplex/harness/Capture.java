package dev.goplex.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Collects a process's output on a thread of its own. */
final class Capture {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Thread reader;

  Capture(InputStream stream) {
    reader = new Thread(() -> copy(stream), "capture");
    reader.setDaemon(true);
    reader.start();
  }

  String soFar() {
    return bytes.toString(UTF_8);
  }

  /** All of the output of a process that has ended. */
  String whole() {
    Unchecked.run(() -> reader.join(Patience.LIMIT.toMillis()));
    if (reader.isAlive()) {
      throw new AssertionError("the process ended, but a descendant still holds its output");
    }
    return soFar();
  }

  private void copy(InputStream stream) {
    try {
      stream.transferTo(bytes);
    } catch (IOException closed) {
      // Killing a process closes its streams.
    }
  }
}
