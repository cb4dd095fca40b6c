package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import java.util.stream.Stream;

/** What each of gopls's commands means for a session that editors share. */
public enum CommandKind {
  /** The command only reads or sends edits, and leaves no state behind in gopls. */
  PLAIN(
      "add_import add_telemetry_counters add_test apply_fix change_signature client_open_url diagnose_files"
          + " edit_go_directive extract_to_new_file implement_interface list_imports list_known_packages lsp"
          + " maybe_prompt_for_telemetry mem_stats modify_tags modules move_declaration move_type package_symbols packages"
          + " regenerate_cgo resolve_target run_go_work_command scan_imports start_debugging views workspace_stats"),
  /**
   * The command runs the go command, often over the network, and gopls serves nothing else
   * meanwhile.
   */
  BLOCKING(
      "add_dependency go_get_package remove_dependency tidy update_go_sum upgrade_dependency vendor"),

  /** The command runs the user's own programs. */
  PROGRAM("generate run_tests"),

  /**
   * The command changes later diagnostics, reads the state that another stateful command left, or
   * opens a web page that goes on showing the session's text. The editor that runs it needs a
   * session of its own.
   */
  STATEFUL(
      "assembly check_upgrades doc fetch_vulncheck_result free_symbols gc_details reset_go_mod_diagnostics"
          + " run_govulncheck split_package start_profile stop_profile vulncheck");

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

  /**
   * Whether a command needs a session that no other editor shares. A gopls command that goplex does
   * not know may be stateful, so it is treated as stateful.
   */
  public static boolean needsOwnSession(String command) {
    return command.startsWith("gopls.") && of(command).orElse(STATEFUL) == STATEFUL;
  }
}
