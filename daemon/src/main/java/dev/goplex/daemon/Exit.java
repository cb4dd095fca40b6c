package dev.goplex.daemon;

/** Why a daemon ends. Its counter has only the kind, since the reason may hold a path. */
record Exit(String kind, String reason) {
  static final Exit ASKED = new Exit("asked", "asked to");
  static final Exit SIGNALLED = new Exit("signal", "signalled");
}
