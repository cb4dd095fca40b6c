package dev.goplex.setup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.platform.Platform;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The hooks that run {@code goplex hook}: when a conversation starts, and after each tool that can
 * change files.
 *
 * @param bin what goes before the name of a goplex command
 */
record HookEntries(Client client, String bin, Platform platform) implements Section {
  private static final String HOOK = "(?s)(.*/)?goplex(\\.cmd)?['\"]? hook ";
  private static final Pattern OURS = Pattern.compile(HOOK + "\\w+");

  private static final String CURSOR_MATCHER_WITHOUT_APPLY = "Write|Delete|Shell";

  /** The only event that Claude Code fires after a shell command that fails. */
  private static final String AFTER_FAILURE = "PostToolUseFailure";

  /** Above the default of the option {@code hook-deadline}. */
  private static final int TIMEOUT_SECONDS = 30;

  @Override
  public boolean isIn(ConfigText config) {
    return events().stream()
        .flatMap(event -> config.at(path(event)).valueStream())
        .anyMatch(HookEntries::isOurs);
  }

  @Override
  public ConfigText setUp(ConfigText original) throws IOException {
    ConfigText config = original;
    if (client == Client.CURSOR && config.at(List.of("version")).isMissingNode()) {
      config = config.put(List.of("version"), IntNode.valueOf(1));
    }
    for (String event : events()) {
      config = config.removeIf(path(event), entry -> isOurs(entry) && isOutdated(entry));
      // A hook to which the user has given their own matcher or flags is left as it is.
      if (config.at(path(event)).findValuesAsText("command").stream()
          .noneMatch(command -> command.matches(HOOK + ".*"))) {
        config = config.append(path(event), entry(event));
      }
    }
    return config;
  }

  @Override
  public ConfigText remove(ConfigText original, ConfigText earlier) throws IOException {
    ConfigText config = original;
    for (String event : events()) {
      config = config.removeIf(path(event), HookEntries::isOurs).withoutEmpty(path(event), earlier);
    }
    return config;
  }

  private boolean isOutdated(JsonNode entry) {
    return !commandOf(entry).equals(command())
        || entry.path("matcher").asText().equals(CURSOR_MATCHER_WITHOUT_APPLY);
  }

  private List<String> events() {
    return switch (client) {
      case CURSOR -> List.of("sessionStart", "postToolUse");
      case GEMINI -> List.of("SessionStart", "AfterTool");
      case CLAUDE -> List.of("SessionStart", "PostToolUse", AFTER_FAILURE);
      default -> List.of("SessionStart", "PostToolUse");
    };
  }

  private ObjectNode entry(String event) {
    ObjectNode entry = JsonNodeFactory.instance.objectNode();
    if (event.equals(AFTER_FAILURE)) {
      entry.put("matcher", "Bash");
    } else if (event.equals(events().get(1))) {
      entry.put(
          "matcher",
          switch (client) {
            case CURSOR -> "Write|Delete|Shell|_apply$";
            case GEMINI -> "write_file|replace|run_shell_command|_apply$";
            case CODEX -> "apply_patch|Bash|_apply$";
            default -> "Edit|Write|Bash|_apply$";
          });
    }
    ObjectNode hook =
        client == Client.CURSOR
            ? entry
            : entry.putArray("hooks").addObject().put("type", "command");
    hook.put("command", command())
        .put("timeout", TIMEOUT_SECONDS * (client == Client.GEMINI ? 1000 : 1));
    return entry;
  }

  /** A line for a shell. */
  private String command() {
    String program = CommandPaths.of(bin, "goplex");
    return (program.matches("(\\w:)?[\\w/.-]+") ? program : quoted(program))
        + " hook "
        + client.word();
  }

  /** On Windows, Claude Code runs hooks in Git's shell, and the others in PowerShell. */
  private String quoted(String program) {
    if (platform != Platform.WINDOWS || client == Client.CLAUDE) {
      return "'" + program.replace("'", "'\\''") + "'";
    }
    return "& '" + program.replace("'", "''") + "'";
  }

  private static boolean isOurs(JsonNode entry) {
    return entry.path("hooks").size() <= 1 && OURS.matcher(commandOf(entry)).matches();
  }

  private static String commandOf(JsonNode entry) {
    return entry.findPath("command").asText();
  }

  private static List<String> path(String event) {
    return List.of("hooks", event);
  }
}
