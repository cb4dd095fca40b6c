package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.settings.SettingsPaths;
import dev.goplex.setup.AllowRules;
import dev.goplex.setup.Client;
import dev.goplex.setup.ClientFile;
import dev.goplex.state.FileTrees;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.uninstall.InstalledFiles;
import dev.goplex.workspace.RealPaths;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code goplex uninstall}. */
@Command(name = "uninstall", description = "Undo setup, stop the daemons and remove goplex.")
final class UninstallCommand implements Callable<Integer> {
  @Option(
      names = {"-purge", "--purge"},
      description = "Also remove your state and settings.")
  boolean purge;

  @Option(
      names = {"-yes", "--yes"},
      description = "Do not ask first.")
  boolean yes;

  private final Map<String, String> environment = System.getenv();
  private final Path home = RealPaths.of(StateFolder.home(environment));
  private final StateFolder state = StateFolder.of(environment);

  @Override
  public Integer call() throws IOException, InterruptedException {
    Optional<InstalledFiles> installed = InstalledFiles.of(Installation.running());
    List<Path> toDelete = new ArrayList<>(purge ? usersFiles() : List.of());
    Map<Path, Path> displaced = installed.map(InstalledFiles::displaced).orElse(Map.of());
    List<Path> deleteIfEmpty =
        new ArrayList<>(
            purge
                ? List.of(state.root(), home.resolve(".local/state"), home.resolve(".local"))
                : List.of());
    if (installed.isPresent()) {
      toDelete.addAll(installed.get().all());
      deleteIfEmpty.addAll(installed.get().folders());
      deleteIfEmpty.removeAll(installed.get().olderFolders());
    }

    list(toDelete, displaced);
    if (!yes && !isConfirmed()) {
      Terminal.complain("nothing was changed; answer y, or pass --yes");
      return 1;
    }
    if (undoSetup() != 0 || stopDaemons() != 0) {
      Terminal.complain("goplex is still installed; mend that, and run this again");
      return 1;
    }
    // The daemons may have written further files since the list was shown.
    toDelete.addAll(0, purge ? usersFiles() : List.of());
    for (Path path : toDelete) {
      FileTrees.delete(path);
    }
    for (Map.Entry<Path, Path> move : displaced.entrySet()) {
      Files.move(move.getKey(), move.getValue());
    }
    FileTrees.deleteEmpty(deleteIfEmpty);
    System.out.println(
        Terminal.line(
            installed.isPresent()
                ? "goplex is uninstalled. Restart the clients that were using it."
                : "To remove the program itself, "
                    + InstalledFiles.adviceFor(Installation.running())
                    + "."));
    return 0;
  }

  /** GOPLEX_HOME may name a folder that holds other things too, so only goplex's own entries go. */
  private List<Path> usersFiles() {
    return Stream.concat(state.entries().stream(), Stream.of(SettingsPaths.userFolder(home)))
        .filter(Files::exists)
        .toList();
  }

  private void list(List<Path> toDelete, Map<Path, Path> displaced) {
    List<String> steps = new ArrayList<>();
    for (Client client : Client.values()) {
      ClientFile.ofUser(client, environment).stream()
          .filter(UninstallCommand::namesGoplex)
          .forEach(file -> steps.add("take goplex out of " + file.path()));
    }
    steps.add("stop all of your daemons");
    toDelete.forEach(path -> steps.add("remove " + path));
    displaced.forEach(
        (kept, place) -> steps.add("restore " + place + " from " + kept.getFileName()));
    System.out.println("This will:");
    steps.forEach(step -> System.out.println(Terminal.line("  " + step)));
    System.out.println(
        "Projects' own files stay; \"goplex setup --project --remove\" undoes those.");
  }

  private static boolean namesGoplex(ClientFile file) {
    try {
      return !file.present(new AllowRules(List.of(), List.of())).isEmpty();
    } catch (IOException reportedWhenItIsEdited) {
      return true;
    }
  }

  private static boolean isConfirmed() throws IOException {
    System.out.print("Go on? [y/N] ");
    System.out.flush();
    String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    return answer != null && answer.strip().matches("(?i)y(es)?");
  }

  private static int undoSetup() throws IOException {
    SetupCommand setup = new SetupCommand();
    setup.remove = true;
    return setup.call();
  }

  private static int stopDaemons() throws IOException, InterruptedException {
    StopCommand stop = new StopCommand();
    stop.all = true;
    return stop.call();
  }
}
