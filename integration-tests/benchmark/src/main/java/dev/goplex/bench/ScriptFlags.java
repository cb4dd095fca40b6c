package dev.goplex.bench;

import picocli.CommandLine.Option;

/** The flags that the benchmark and the demo have in common. */
final class ScriptFlags {
  @Option(names = "--no-build", description = "Use the last build.")
  boolean readByTheScript;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;
}
