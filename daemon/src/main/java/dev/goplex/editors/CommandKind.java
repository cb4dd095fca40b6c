package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.stream.Stream;

/** What each of gopls's commands means for a session that editors share. */
public enum CommandKind {
  /** It reads, or sends edits, and leaves nothing behind in gopls. */
  PLAIN(
      "add_import add_telemetry_counters add_test apply_fix assembly change_signature client_open_url diagnose_files doc"
          + " edit_go_directive extract_to_new_file free_symbols implement_interface list_imports list_known_packages lsp"
          + " maybe_prompt_for_telemetry mem_stats modify_tags modules move_type package_symbols packages regenerate_cgo"
          + " run_go_work_command scan_imports split_package start_debugging start_profile stop_profile views workspace_stats"),

  /** It runs the go command, often over the network, and gopls serves nothing else meanwhile. */
  BLOCKING(
      "add_dependency go_get_package remove_dependency tidy update_go_sum upgrade_dependency vendor"),

  /** It runs the user's own programs. */
  PROGRAM("generate run_tests"),

  /**
   * It changes later diagnostics, or reads what such a command left. Its editor needs a session of
   * its own.
   */
  STATEFUL(
      "check_upgrades fetch_vulncheck_result gc_details reset_go_mod_diagnostics run_govulncheck vulncheck");

  private final String names;

  CommandKind(String names) {
    this.names = " " + names + " ";
  }

  /** The kind of a command such as {@code gopls.tidy}; empty if goplex does not know it. */
  public static Optional<CommandKind> of(String command) {
    String name = " " + command.replaceFirst("^gopls\\.", "") + " ";
    return Stream.of(values()).filter(kind -> kind.names.contains(name)).findFirst();
  }

  /** Whether these parameters of {@code workspace/executeCommand} name a command of this kind. */
  public boolean isNamedIn(JsonNode params) {
    return of(params.path("command").asText()).equals(Optional.of(this));
  }
}
