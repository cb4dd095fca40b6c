package dev.goplex.cli;

import dev.goplex.connect.DaemonConnector;
import dev.goplex.setup.AllowRules;
import dev.goplex.setup.ClaudePlugins;
import dev.goplex.setup.Client;
import dev.goplex.setup.ClientFile;
import dev.goplex.setup.MadeFolders;
import dev.goplex.setup.Part;
import dev.goplex.setup.Server;
import dev.goplex.setup.SetupAdvice;
import dev.goplex.setup.VsCodeStarter;
import dev.goplex.state.StateFolder;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code goplex setup}. */
@Command(name = "setup", description = "Add goplex to your agents' configuration.")
final class SetupCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "CLIENT",
      completionCandidates = Names.class,
      description = "Any of ${COMPLETION-CANDIDATES}. Default: those found.")
  List<String> named = new ArrayList<>();

  @Option(
      names = {"-project", "--project"},
      description = "Write the project's files, not yours.")
  boolean project;

  @Option(
      names = {"-dry-run", "--dry-run"},
      description = "Show the changes and write nothing.")
  boolean dryRun;

  @Option(
      names = {"-remove", "--remove"},
      description = "Take goplex out again.")
  boolean remove;

  @Option(
      names = {"-no-tools", "--no-tools"},
      description = "Leave out the MCP tools.")
  boolean noTools;

  @Option(
      names = {"-no-hook", "--no-hook"},
      description = "Leave out the hook that reports new errors.")
  boolean noHook;

  @Option(
      names = {"-no-lsp", "--no-lsp"},
      description = "Leave out the language server.")
  boolean noLsp;

  @Option(
      names = {"-allow", "--allow"},
      description = "Let Claude Code run the read-only tools without asking.")
  boolean allow;

  @Override
  public Integer call() throws IOException {
    List<String> known = Names.all();
    for (String word : named) {
      if (!known.contains(word)) {
        Terminal.complain("unknown client \"" + word + "\"; there are " + String.join(", ", known));
        return 2;
      }
    }
    Map<String, String> environment = System.getenv();
    Path root = ClientFile.projectOf(RealPaths.of(Path.of("").toAbsolutePath()), environment);
    if (project && root.equals(RealPaths.of(StateFolder.home(environment)))) {
      throw new IOException(
          "the home folder is no project; run this in one, or leave out --project");
    }
    List<List<ClientFile>> clients =
        Stream.of(Client.values())
            .map(
                client ->
                    project
                        ? ClientFile.ofProject(client, root, environment)
                        : ClientFile.ofUser(client, environment))
            .filter(this::isChosen)
            .toList();
    if (clients.isEmpty() && remove) {
      System.out.println("No client is set up.");
    } else if (clients.isEmpty()) {
      throw new IOException("found no client; name one of " + String.join(", ", known));
    }
    // A plugin that one project enables does not serve the user's other projects.
    ClaudePlugins plugins =
        ClaudePlugins.of(project ? root : StateFolder.home(environment), environment);
    boolean done = true;
    for (List<ClientFile> files : clients) {
      done &= change(files, plugins);
    }
    return done ? 0 : 1;
  }

  private boolean isChosen(List<ClientFile> files) {
    Client client = files.get(0).client();
    return named.isEmpty()
        ? files.stream()
                .anyMatch(
                    file ->
                        Files.exists(file.path()) && (remove || file.parts().contains(Part.TOOLS)))
            || (!remove && client.isInstalled(System.getenv()))
        : named.contains(client.word());
  }

  private Set<Part> parts() {
    Set<Part> parts = EnumSet.allOf(Part.class);
    parts.removeIf(
        part ->
            switch (part) {
              case TOOLS -> noTools;
              case HOOK -> noHook;
              case LSP -> noLsp;
              case ALLOW -> remove ? noTools : !allow;
            });
    return parts;
  }

  /** Applies the changes to one client's files; false if a file could not be changed. */
  private boolean change(List<ClientFile> files, ClaudePlugins plugins) throws IOException {
    Client client = files.get(0).client();
    boolean byPlugin = !remove && client == Client.CLAUDE && plugins.hasGoplex();
    AllowRules rules = rules(files.get(0), byPlugin);
    Set<Part> parts = parts();
    if (byPlugin) {
      System.out.println(
          client.title()
              + ": the goplex plugin gives it the tools, the hook and the language server");
    }
    boolean done = true;
    boolean changed = false;
    for (ClientFile file : files) {
      try {
        if (byPlugin) {
          ClientFile.Change duplicates =
              file.planRemoval(EnumSet.complementOf(EnumSet.of(Part.ALLOW)), rules);
          if (!duplicates.isNone()) {
            carryOut(file, duplicates, true);
          }
          parts.retainAll(Set.of(Part.ALLOW));
        }
        if (!Collections.disjoint(parts, file.parts())
            && !(remove && !file.equals(files.get(0)) && Files.notExists(file.path()))) {
          ClientFile.Change change =
              remove ? file.planRemoval(parts, rules) : file.planSetup(parts, rules);
          VsCodeStarter starter = new VsCodeStarter(System.getenv());
          boolean hasStarter = starter.isNamedBy(file) && !dryRun;
          if (hasStarter && !remove) {
            starter.build();
          }
          carryOut(file, change, remove);
          if (hasStarter && remove) {
            starter.delete();
          }
          changed |= !change.isNone();
        }
      } catch (IOException problem) {
        Terminal.complain(
            file.path()
                + " was left alone: "
                + problem.getMessage()
                + ". Correct that and run this again, or edit it by hand.");
        done = false;
      }
    }
    if (!remove && (changed || byPlugin)) {
      SetupAdvice.of(client, parts(), plugins)
          .forEach(line -> System.out.println(Terminal.line("  " + line)));
    }
    return done;
  }

  private AllowRules rules(ClientFile servers, boolean byPlugin) throws IOException {
    List<String> names = new ArrayList<>();
    try {
      servers.servers().stream()
          .filter(server -> server.isGoplex() || server.isPlainGopls())
          .map(Server::name)
          .distinct()
          .forEach(names::add);
      if (names.isEmpty() || byPlugin) {
        boolean taken =
            servers.servers().stream().anyMatch(server -> server.name().equals("gopls"));
        names =
            new ArrayList<>(List.of(byPlugin ? ClaudePlugins.SERVER : taken ? "goplex" : "gopls"));
      }
    } catch (IOException reportedWhenItIsEdited) {
      names.clear();
    }
    if (remove) {
      names.add(ClaudePlugins.SERVER);
    }
    return new AllowRules(
        names, allow && !remove && servers.client() == Client.CLAUDE ? readOnlyTools() : List.of());
  }

  private static List<String> readOnlyTools() throws IOException {
    Map<String, String> environment = new HashMap<>(System.getenv());
    environment.put(dev.goplex.settings.Option.TOOLSET.variable(), "full");
    return PlainJson.list(
            PlainJson.at(
                PlainJson.parse(new DaemonConnector(environment, null, 0).catalog()), "tools"))
        .stream()
        .filter(tool -> Objects.equals(PlainJson.at(tool, "annotations", "readOnlyHint"), true))
        .map(tool -> PlainJson.text(PlainJson.at(tool, "name")))
        .toList();
  }

  private void carryOut(ClientFile file, ClientFile.Change change, boolean removal)
      throws IOException {
    if (change.isNone()) {
      say(file, removal ? "nothing to remove from" : "already set up in");
    } else if (dryRun) {
      say(file, "would change");
      change.difference().forEach(line -> System.out.println("  " + Terminal.lines(line)));
    } else {
      MadeFolders made = new MadeFolders(StateFolder.of(System.getenv()));
      made.noteMissingAbove(file.path());
      file.apply(change);
      if (removal) {
        made.deleteEmpty();
      }
      say(file, removal ? "removed from" : "set up in");
      if (change.makesBackup()) {
        System.out.println(Terminal.line("  backup: " + file.backup()));
      }
    }
  }

  private static void say(ClientFile file, String what) {
    System.out.println(Terminal.line(file.client().title() + ": " + what + " " + file.path()));
  }

  static final class Names implements Iterable<String> {
    static List<String> all() {
      return Stream.of(Client.values()).map(Client::word).toList();
    }

    @Override
    public Iterator<String> iterator() {
      return all().iterator();
    }
  }
}
