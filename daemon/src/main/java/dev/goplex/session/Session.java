package dev.goplex.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;

/**
 * What the daemon needs of any session, of agents or of editors, to show it and to put it to sleep.
 */
public interface Session {

  /** How long it has been without work. */
  Duration idleTime();

  /** Frees gopls's side and the watches. */
  void close();

  ObjectNode describe();
}
