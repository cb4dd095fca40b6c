package dev.goplex.session;

import java.util.Locale;

/** How far gopls is with a session's workspace, as {@code goplex status} shows it. */
public enum LoadState {
  UNLOADED,
  LOADING,
  READY,
  /** The go command cannot load the workspace. */
  FAILED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
