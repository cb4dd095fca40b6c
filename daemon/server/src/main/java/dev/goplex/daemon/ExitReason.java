package dev.goplex.daemon;

/** Why a daemon ends. Its counter has only the kind, since the reason may hold a path. */
record ExitReason(String kind, String reason) {
  static final ExitReason ASKED = new ExitReason("asked", "asked to");
  static final ExitReason CLIENT_GONE = new ExitReason("idle", "its one client has gone");
  static final ExitReason SIGNALLED = new ExitReason("signal", "signalled");
}
