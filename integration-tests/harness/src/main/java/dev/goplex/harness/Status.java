package dev.goplex.harness;

import java.util.List;

/** The output of {@code goplex status --json}. */
public record Status(List<Daemon> daemons) {
  public record Daemon(
      long pid, int port, String root, List<Engine> engines, List<Client> clients) {
    /** Its only engine. */
    public Engine engine() {
      return only(engines, "engine");
    }
  }

  public record Engine(long pid) {}

  public record Client(String name, String protocol) {}

  /** The only daemon. */
  public Daemon daemon() {
    return only(daemons, "daemon");
  }

  private static <T> T only(List<T> all, String what) {
    if (all.size() != 1) {
      throw new AssertionError("expected one " + what + ", but found " + all);
    }
    return all.get(0);
  }
}
