package dev.goplex.cli;

import dev.goplex.bridge.Tracing;
import dev.goplex.connect.RemoteConnector;
import dev.goplex.state.StateFolder;
import org.jspecify.annotations.Nullable;

/** The bridges' flags that record messages. */
final class TraceFlags {
  private TraceFlags() {}

  /** Null if nothing is to be recorded. */
  static @Nullable Tracing tracing(GoFlags flags, @Nullable RemoteConnector remote)
      throws GoFlags.UsageError {
    boolean toState = flags.isOn("trace");
    boolean toLog = flags.isOn("rpc.trace");
    return toState || toLog
        ? new Tracing(
            toState, toLog, StateFolder.of(System.getenv()), remote == null ? "" : remote.token())
        : null;
  }
}
