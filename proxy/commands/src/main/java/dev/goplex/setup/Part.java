package dev.goplex.setup;

/** What setup can give a client. */
public enum Part {
  TOOLS,
  HOOK,
  LSP,
  /** Permission for Claude Code to run the read-only tools without asking. */
  ALLOW
}
