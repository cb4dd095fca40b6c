package dev.goplex.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What a user must still do or know after setup. */
public final class SetupAdvice {
  private SetupAdvice() {}

  public static List<String> of(Client client, Set<Part> parts, ClaudePlugins plugins) {
    List<String> lines = new ArrayList<>();
    if (client == Client.CLAUDE && parts.contains(Part.TOOLS) && !parts.contains(Part.ALLOW)) {
      lines.add(
          "It asks before each tool that you have not allowed; \"goplex setup claude --allow\" allows the read-only ones.");
    }
    if (client == Client.CLAUDE && parts.contains(Part.LSP)) {
      plugins
          .rivals()
          .forEach(
              name ->
                  lines.add(
                      "The plugin "
                          + name
                          + " starts a gopls of its own; run \"claude plugin disable "
                          + name
                          + "\"."));
    }
    if (client == Client.CODEX && parts.contains(Part.HOOK)) {
      lines.add("It runs the hook only once you have trusted it, under /hooks.");
    }
    if (client == Client.GEMINI) {
      lines.add("It starts servers only in folders that you trust, and asks before each tool.");
    }
    if (client == Client.OPENCODE && parts.contains(Part.LSP)) {
      lines.add(
          "An \"lsp\" table also turns on its servers for other languages; --no-lsp leaves it out.");
    }
    if (client == Client.VSCODE && parts.contains(Part.LSP)) {
      lines.add(
          "If its Go extension offers to recompile gopls, as after an upgrade of Go, run \"goplex setup vscode\".");
    }
    return lines;
  }
}
