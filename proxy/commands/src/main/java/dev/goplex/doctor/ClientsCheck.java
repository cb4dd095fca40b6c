package dev.goplex.doctor;

import dev.goplex.setup.AllowRules;
import dev.goplex.setup.ClaudePlugins;
import dev.goplex.setup.Client;
import dev.goplex.setup.ClientFile;
import dev.goplex.setup.Server;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.Executables;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Whether the clients' files can be read, and would start goplex. */
record ClientsCheck(Map<String, String> environment) {
  private static final String CHECK = "clients";

  List<Finding> run(Path folder) {
    Path project = ClientFile.projectOf(folder, environment);
    List<Finding> findings = new ArrayList<>();
    ClaudePlugins plugins = ClaudePlugins.of(project, environment);
    for (String rival : plugins.rivals()) {
      findings.add(
          Finding.warn(
              CHECK,
              "Claude Code's plugin " + rival + " runs a gopls of its own",
              "run \"claude plugin disable " + rival + "\""));
    }
    for (Client client : Client.values()) {
      boolean byPlugin = client == Client.CLAUDE && plugins.hasGoplex();
      List<Finding> own =
          new ArrayList<>(inFiles(ClientFile.ofUser(client, environment), "", byPlugin));
      if (!project.equals(RealPaths.of(StateFolder.home(environment)))) {
        own.addAll(
            inFiles(ClientFile.ofProject(client, project, environment), " --project", byPlugin));
      }
      if (byPlugin) {
        own.add(
            isMissing("goplex")
                ? Finding.fail(
                    CHECK,
                    "Claude Code's goplex plugin runs goplex, which is not on PATH",
                    "add goplex's bin folder to PATH")
                : Finding.ok(CHECK, "Claude Code has the goplex plugin"));
      }
      if (own.isEmpty() && client.isInstalled(environment)) {
        own.add(
            Finding.warn(
                CHECK, client.title() + " does not use goplex", "run " + setup(client, "")));
      }
      findings.addAll(own);
    }
    return findings.isEmpty() ? List.of(Finding.skip(CHECK, "no agent client found")) : findings;
  }

  private List<Finding> inFiles(List<ClientFile> files, String flag, boolean byPlugin) {
    return files.stream().flatMap(file -> inFile(file, flag, byPlugin).stream()).toList();
  }

  private List<Finding> inFile(ClientFile file, String flag, boolean byPlugin) {
    String place = file.client().title() + ", " + file.path() + ": ";
    String setup = setup(file.client(), flag);
    List<Finding> findings = new ArrayList<>();
    try {
      if (!file.present(new AllowRules(List.of(), List.of())).isEmpty() && byPlugin) {
        return List.of(
            Finding.warn(CHECK, place + "repeats what the goplex plugin gives", "run " + setup));
      }
      for (Server server : file.servers()) {
        String entry = place + "\"" + server.name() + "\" ";
        String command = server.words().get(0);
        if (server.isPlainGopls()) {
          findings.add(Finding.warn(CHECK, entry + "runs a gopls of its own", "run " + setup));
        } else if (server.isGoplex() && isMissing(command)) {
          findings.add(
              Finding.fail(
                  CHECK,
                  entry + "runs " + command + ", which was not found",
                  flag.isEmpty() || command.contains("/")
                      ? "run " + setup
                      : "add goplex's bin folder to PATH"));
        } else if (server.exitsOutsideGo() && flag.isEmpty()) {
          findings.add(
              Finding.warn(
                  CHECK,
                  entry
                      + "runs goplex without --standby, so the client shows it as failed outside Go",
                  "run " + setup));
        } else if (server.isGoplex()) {
          findings.add(Finding.ok(CHECK, entry + "runs goplex"));
        }
      }
    } catch (IOException broken) {
      findings.add(
          Finding.fail(CHECK, place + broken.getMessage(), "correct the file, then run " + setup));
    }
    return findings;
  }

  /** A relative path, or one with a variable, is the client's to resolve. */
  private boolean isMissing(String command) {
    if (command.contains("/")) {
      return new File(command).isAbsolute()
          && !command.contains("$")
          && !new File(command).canExecute();
    }
    return Executables.folders(environment.get("PATH")).stream()
        .noneMatch(folder -> Executables.hasCommand(folder, command));
  }

  private static String setup(Client client, String flag) {
    return "\"goplex setup " + client.word() + flag + "\"";
  }
}
