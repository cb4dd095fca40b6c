package dev.goplex.cli;

import dev.goplex.setup.Client;
import dev.goplex.setup.ClientFile;
import dev.goplex.state.StateFolder;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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

  @Override
  public Integer call() throws IOException {
    List<String> known = Names.all();
    for (String word : named) {
      if (!known.contains(word)) {
        Terminal.complain("unknown client \"" + word + "\"; there are " + String.join(", ", known));
        return 2;
      }
    }
    List<ClientFile> files = files(System.getenv());
    if (files.isEmpty() && remove) {
      System.out.println("No client is set up.");
    } else if (files.isEmpty()) {
      throw new IOException("found no client; name one of " + String.join(", ", known));
    }
    int exitCode = 0;
    for (ClientFile file : files) {
      try {
        change(file);
      } catch (IOException problem) {
        Terminal.complain(
            file.path()
                + " was left alone: "
                + problem.getMessage()
                + ". Correct that and run this again, or edit it by hand.");
        exitCode = 1;
      }
    }
    return exitCode;
  }

  private List<ClientFile> files(Map<String, String> environment) throws IOException {
    Path root = ClientFile.projectOf(RealPaths.of(Path.of("").toAbsolutePath()), environment);
    if (project && root.equals(RealPaths.of(StateFolder.home(environment)))) {
      throw new IOException(
          "the home folder is no project; run this in one, or leave out --project");
    }
    List<ClientFile> files = new ArrayList<>();
    for (Client client : Client.values()) {
      ClientFile file =
          project
              ? ClientFile.ofProject(client, root, environment)
              : ClientFile.ofUser(client, environment);
      if (named.isEmpty()
          ? Files.exists(file.path()) || (!remove && client.isInstalled(environment))
          : named.contains(client.word())) {
        files.add(file);
      }
    }
    return files;
  }

  private void change(ClientFile file) throws IOException {
    ClientFile.Change change = remove ? file.planRemoval() : file.planSetup();
    if (change.isNone()) {
      say(file, remove ? "nothing to remove from" : "already set up in");
    } else if (dryRun) {
      say(file, "would change");
      change.difference().forEach(line -> System.out.println("  " + Terminal.lines(line)));
    } else {
      file.apply(change);
      say(file, remove ? "removed from" : "set up in");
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
