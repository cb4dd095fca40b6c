package dev.goplex.cli;

import dev.goplex.state.Installation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The picocli root command. It runs every command except the bridges and the hook, which avoid
 * picocli to save memory.
 */
@Command(
    name = "goplex",
    description = "One gopls for all of a Go project's agents and editors.",
    version = "goplex " + Installation.VERSION,
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nRun \"goplex COMMAND --help\" for a command's flags.")
final class Commands {
  @Option(
      names = {"-h", "-help", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-version", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Commands() {}

  /** Returns the exit code: 0 fine, 1 failed, 2 usage. */
  static int run(String[] args) {
    CommandLine goplex = new CommandLine(new Commands());
    Map<String, Supplier<Object>> all = subcommands();
    // Reading a command's annotations is slow, and only help and completion need them all.
    if (args.length > 0 && all.containsKey(args[0]) && !args[0].equals("completion")) {
      all.keySet().retainAll(Set.of(args[0]));
    }
    all.forEach((name, command) -> goplex.addSubcommand(name, command.get()));
    return goplex
        // As Go's flag package: -port is one flag, the last value wins, and @ is not special.
        .setPosixClusteredShortOptionsAllowed(false)
        .setOverwrittenOptionsAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((misuse, unused) -> misused(misuse))
        .setExecutionExceptionHandler(Commands::failed)
        .execute(args);
  }

  private static Map<String, Supplier<Object>> subcommands() {
    Map<String, Supplier<Object>> all = new LinkedHashMap<>();
    all.put("mcp", () -> listed("Serve MCP on stdio, as gopls-mcp-proxy does."));
    all.put("lsp", () -> listed("Serve LSP on stdio, as goplex-lsp does."));
    all.put("call", CallCommand::new);
    all.put("check", CheckCommand::new);
    all.put("test", TestCommand::new);
    all.put("hook", () -> listed("Tell an agent of new compile errors; its client runs this."));
    all.put("url", UrlCommand::new);
    all.put("serve", ServeCommand::new);
    all.put("status", StatusCommand::new);
    all.put("stats", StatsCommand::new);
    all.put("dashboard", DashboardCommand::new);
    all.put("logs", LogsCommand::new);
    all.put("restart", RestartCommand::new);
    all.put("stop", StopCommand::new);
    all.put("setup", SetupCommand::new);
    all.put("uninstall", UninstallCommand::new);
    all.put("doctor", DoctorCommand::new);
    all.put("completion", CompletionCommand::new);
    all.put("config", ConfigCommand::new);
    all.put("trust", TrustCommand::new);
    all.put("locate", LocateCommand::new);
    return all;
  }

  /** A placeholder that lists a command in the help, although picocli does not run it. */
  private static CommandSpec listed(String description) {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage().description(description);
    return spec;
  }

  private static int misused(ParameterException misuse) {
    CommandLine command = misuse.getCommandLine();
    if (command.getParent() == null && !(misuse instanceof UnmatchedArgumentException)) {
      Terminal.complain(String.valueOf(misuse.getMessage()));
      command.usage(System.err);
    } else {
      String name = command.getCommandSpec().qualifiedName();
      Terminal.complain(misuse.getMessage() + "; see \"" + name + " --help\"");
    }
    return CommandLine.ExitCode.USAGE;
  }

  private static int failed(Exception failure, CommandLine command, ParseResult parsed) {
    Terminal.complain(Objects.requireNonNullElse(failure.getMessage(), failure.toString()));
    return CommandLine.ExitCode.SOFTWARE;
  }
}
