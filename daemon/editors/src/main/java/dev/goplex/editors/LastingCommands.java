package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An editor's commands whose effect lasts as long as gopls's session: compiler details, upgrades
 * and vulnerabilities. A new session runs them again, so that their diagnostics come back.
 */
public final class LastingCommands {
  /**
   * The notification that carries these commands to the next daemon, as part of a bridge's
   * checkpoint.
   */
  public static final String CHECKPOINT = "$/goplex/lastingCommands";

  private static final int LIMIT = 1000;

  private record Effect(String command, String subject, JsonNode modules) {}

  private final Map<Effect, JsonNode> commands = new LinkedHashMap<>();
  private long revision;

  /** Records a {@code workspace/executeCommand} that gopls has carried out, if its effect lasts. */
  public void note(JsonNode params) {
    String command = params.path("command").asText();
    JsonNode argument = params.at("/arguments/0");
    String module = argument.path("URI").asText();
    switch (command) {
      case "gopls.gc_details" -> {
        // The command toggles the compiler details of the file's whole folder.
        String folder = argument.asText().replaceFirst("[^/]*$", "");
        Effect details = new Effect(command, folder, MissingNode.getInstance());
        if (commands.remove(details) == null) {
          keep(details, argument);
        }
      }
      case "gopls.check_upgrades" ->
          keep(new Effect(command, module, argument.path("Modules")), argument);
      // Both are repeated as gopls.vulncheck, because only that command lets gopls answer other
      // requests while it runs.
      case "gopls.vulncheck", "gopls.run_govulncheck" ->
          keep(new Effect("gopls.vulncheck", module, MissingNode.getInstance()), argument);
      case "gopls.reset_go_mod_diagnostics" ->
          commands.keySet().removeIf(effect -> effect.subject.equals(module));
      default -> {
        return;
      }
    }
    revision++;
  }

  /** Rises with each change. */
  public long revision() {
    return revision;
  }

  /** The parameters of each command, the oldest first. */
  public List<ObjectNode> all() {
    return commands.entrySet().stream()
        .map(
            each ->
                Json.object(
                    "command", each.getKey().command, "arguments", List.of(each.getValue())))
        .toList();
  }

  void runAgainOn(LspLink link) {
    all().forEach(params -> link.request(Work.COMMAND, params));
  }

  private void keep(Effect effect, JsonNode argument) {
    commands.remove(effect);
    commands.put(effect, argument);
    if (commands.size() > LIMIT) {
      commands.remove(commands.keySet().iterator().next());
    }
  }
}
