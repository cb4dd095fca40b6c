package dev.goplex.wire;

import org.jspecify.annotations.Nullable;

/** The daemon, as {@code goplex serve} finds it through {@link java.util.ServiceLoader}. */
public interface DaemonProgram {

  /** Runs the daemon in this process, logging to standard error too. Returns the exit code. */
  int serve(DaemonSpec spec, @Nullable ListenSpec listen);
}
