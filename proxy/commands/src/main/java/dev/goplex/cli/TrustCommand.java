package dev.goplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.config.Risky;
import dev.goplex.config.TrustStore;
import dev.goplex.state.StateFolder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code goplex trust}. */
@Command(
    name = "trust",
    description = "Show the settings of this project that could run code, and allow them.")
final class TrustCommand implements Callable<Integer> {
  @Option(
      names = {"-list", "--list"},
      description = "List all that you trust instead.")
  boolean list;

  @Option(
      names = {"-revoke", "--revoke"},
      description = "Trust this project's files no longer.")
  boolean revoke;

  @Option(
      names = {"-prune", "--prune"},
      description = "Forget the files that no longer exist.")
  boolean prune;

  @Option(
      names = {"-y", "-yes", "--yes"},
      description = "Do not ask, even on a terminal.")
  boolean yes;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  private final TrustStore store = new TrustStore(StateFolder.of(System.getenv()));

  @Override
  public Integer call() throws IOException {
    if (Stream.of(list, revoke, prune).filter(given -> given).count() > 1) {
      Terminal.complain("give only one of --list, --revoke and --prune");
      return 2;
    }
    if (list) {
      show("Trusted", store.all());
    } else if (revoke) {
      List<Path> files = flags.settings().files();
      show("Revoked", store.revoke(decision -> files.contains(decision.file())));
    } else if (prune) {
      show("Pruned", store.revoke(decision -> Files.notExists(decision.file())));
    } else {
      return trust(flags.settings().heldBack());
    }
    return 0;
  }

  private int trust(List<Risky> heldBack) throws IOException {
    if (heldBack.isEmpty()) {
      System.out.println("Nothing is held back here.");
    }
    int status = 0;
    for (Risky risky : heldBack) {
      ConfigCommand.print(risky.entries());
      if (risky.denied()) {
        Terminal.complain(
            risky.file() + " matches a deny pattern in your config.toml, so it is not trusted");
        status = 1;
      } else if (yes || !Terminal.isInteractive() || confirmed()) {
        store.trust(risky);
        System.out.println(
            Terminal.line("Trusted these settings of " + risky.file() + ", until they change."));
      } else {
        status = 1;
      }
    }
    return status;
  }

  private static boolean confirmed() throws IOException {
    System.out.print("These settings can run code as you. Trust them? [y/N] ");
    System.out.flush();
    String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    return answer != null && answer.strip().matches("(?i)y|yes");
  }

  private static void show(String what, List<TrustStore.Decision> decisions) {
    if (decisions.isEmpty()) {
      System.out.println(what + ": nothing.");
    }
    for (TrustStore.Decision decision : decisions) {
      System.out.println(Terminal.line(what + ": " + decision.file()));
      decision.settings().forEach(setting -> System.out.println(Terminal.line("  " + setting)));
    }
  }
}
