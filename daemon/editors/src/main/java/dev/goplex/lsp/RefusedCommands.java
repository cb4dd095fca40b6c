package dev.goplex.lsp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.editors.CommandKind;
import dev.goplex.rpc.RpcError;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Refuses the commands that would expose or change the state of other editors that share gopls. */
final class RefusedCommands {
  private static final int REQUEST_FAILED = -32803;
  private static final String DEBUGGING = "gopls.start_debugging";
  private static final Pattern STATEFUL =
      Pattern.compile("initialized?|shutdown|exit|textDocument/did.*|workspace/didChange.*");

  private RefusedCommands() {}

  /**
   * Checks the parameters of {@code workspace/executeCommand}. Every string in them is examined,
   * because gopls ignores the case of member names, and {@code gopls.lsp} runs any message that it
   * is given.
   */
  static void check(JsonNode params) {
    Set<String> strings = new HashSet<>();
    collect(params, strings);
    if (strings.contains(DEBUGGING)) {
      throw new RpcError(
          REQUEST_FAILED,
          DEBUGGING
              + " is refused: its debug server has no authentication, and would expose the unsaved text of every editor that shares this gopls");
    }
    if (strings.contains("gopls.lsp") && strings.stream().anyMatch(RefusedCommands::changesState)) {
      throw new RpcError(
          REQUEST_FAILED,
          "gopls.lsp may not change the state of a shared session; send that message itself");
    }
  }

  private static boolean changesState(String word) {
    return STATEFUL.matcher(word).matches() || CommandKind.needsOwnSession(word);
  }

  private static void collect(JsonNode value, Set<String> strings) {
    if (value.isTextual()) {
      strings.add(value.asText());
    }
    value.forEach(child -> collect(child, strings));
  }
}
