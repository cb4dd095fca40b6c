package dev.goplex.cli;

import static java.util.Objects.requireNonNull;

import dev.goplex.bridge.LspBridge;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Parameters;

/** {@code goplex completion}. */
@Command(name = "completion", description = "Print the completion script for bash or zsh.")
final class CompletionCommand implements Callable<Integer> {
  /** A flag in a bridge's usage text: its name, the label of its value and its description. */
  private static final Pattern FLAG =
      Pattern.compile("(?m)^ +-([\\w.-]+)(?: ([A-Z]\\S*))? {2,}(.+)$");

  enum Shell {
    bash,
    zsh
  }

  @Parameters(paramLabel = "SHELL", description = "One of ${COMPLETION-CANDIDATES}.")
  Shell shell = Shell.bash;

  @CommandLine.Spec @Nullable CommandSpec spec;

  @Override
  public Integer call() {
    CommandSpec goplex = requireNonNull(spec).root();
    Map<String, CommandSpec> programs = new LinkedHashMap<>();
    programs.put("goplex", goplex);
    programs.put(McpCommand.PROGRAM, withFlags(CommandSpec.create(), McpCommand.USAGE));
    programs.put(LspBridge.PROGRAM, withFlags(CommandSpec.create(), LspCommand.USAGE));
    withFlags(requireNonNull(goplex.subcommands().get("mcp")).getCommandSpec(), McpCommand.USAGE);
    withFlags(requireNonNull(goplex.subcommands().get("lsp")).getCommandSpec(), LspCommand.USAGE);
    if (shell == Shell.zsh) {
      System.out.print(ZshCompletion.script(programs));
    } else {
      programs.forEach(
          (name, program) ->
              System.out.print(
                  AutoComplete.bash(
                      name,
                      program.commandLine() == null
                          ? new CommandLine(program)
                          : program.commandLine())));
    }
    return 0;
  }

  /**
   * Adds a bridge's flags to a command. The bridges do not use picocli, so their flags are read
   * from their usage text.
   */
  private static CommandSpec withFlags(CommandSpec command, String usage) {
    for (MatchResult flag : FLAG.matcher(usage).results().toList()) {
      String label = flag.group(2);
      OptionSpec.Builder option =
          OptionSpec.builder("-" + flag.group(1), "--" + flag.group(1)).description(flag.group(3));
      if (label != null) {
        option
            .paramLabel(label)
            .type(List.of("PATH", "DIR", "FILE").contains(label) ? Path.class : String.class);
      }
      command.addOption(option.build());
    }
    return command;
  }
}
