package dev.goplex.state;

import java.nio.file.Path;

/**
 * Which daemon a client belongs to.
 *
 * @param key the name of its state folder
 * @param firstPort the port it takes if that is free
 */
public record DaemonName(String key, int firstPort) {
  public static final int PORTS_TRIED = 32;

  // Below the ephemeral ports of Linux (32768), macOS and Windows (49152).
  private static final int LOWEST_PORT = 20000;
  private static final int PORT_COUNT = 12000;

  public static DaemonName ofProject(Path gopls, Path projectRoot) {
    return derived("project-", gopls + "\0" + projectRoot);
  }

  /** The daemon of all of a user's projects. Users differ in their state folder. */
  public static DaemonName ofMachine(Path gopls, StateFolder state) {
    return derived("machine-", gopls + "\0\0" + state.root());
  }

  public static DaemonName ofPort(int port) {
    return new DaemonName("port-" + port, port);
  }

  /** Whether the daemon serves one project only. */
  public boolean isOfProject() {
    return key.startsWith("project-");
  }

  /** The port to try when {@code attempt} earlier ones were taken. */
  public int port(int attempt) {
    int port = firstPort + attempt;
    return port > 65535 ? LOWEST_PORT + attempt : port;
  }

  private static DaemonName derived(String kind, String text) {
    long hash = Fingerprint.of(text);
    return new DaemonName(
        kind + Long.toHexString(hash), LOWEST_PORT + (int) ((hash >>> 1) % PORT_COUNT));
  }
}
