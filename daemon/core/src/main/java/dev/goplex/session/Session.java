package dev.goplex.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * What the daemon needs of any session, of agents or of editors, to show it and to put it to sleep.
 */
public interface Session {
  /** How long it has been without work. */
  Duration idleTime();

  /** Closes the session's links to gopls, and releases its file watches. */
  void close();

  /** The folders that it serves. */
  List<Path> roots();

  /** Whether an editor depends on it for diagnostics. */
  boolean isAttended();

  ObjectNode describe();
}
