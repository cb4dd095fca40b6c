package dev.goplex.setup;

/** What setup can give a client. */
public enum Part {
  TOOLS,
  HOOK,
  LSP,
  /** Claude Code's leave to run the read-only tools unasked. */
  ALLOW
}
