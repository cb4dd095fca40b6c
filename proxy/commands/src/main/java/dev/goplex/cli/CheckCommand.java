package dev.goplex.cli;

import dev.goplex.connect.ToolClient;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Hook;
import dev.goplex.wire.PlainJson;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code goplex check}. */
@Command(
    name = "check",
    description = "List the repository's compile errors, and exit with 1 if there are any.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "List its errors first, and check it in a build that includes it.")
  List<String> files = new ArrayList<>();

  @Option(
      names = {"-vet", "--vet"},
      description = "List the analyzers' findings too.")
  boolean vet;

  @Option(
      names = {"-build", "--build"},
      description = "Link every program and test too, which takes as long as go does.")
  boolean build;

  @Option(
      names = {"-merged-with", "--merged-with"},
      paramLabel = "OTHER",
      description =
          "Check a merge with a ref, a worktree's folder, or \"worktrees\" for each of the others.")
  @Nullable String mergedWith;

  @Option(
      names = {"-limit", "--limit"},
      paramLabel = "BYTES",
      description = "Fold no errors while they fit in BYTES.")
  @Nullable Long limit;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    Map<String, Object> arguments =
        PlainJson.of("files", files, "vet", vet, "limit", limit == null ? PlainJson.NULL : limit);
    // A daemon of an earlier release refuses an argument that it does not know.
    if (build) {
      arguments.put("build", true);
    }
    if (mergedWith != null) {
      arguments.put("merged_with", mergedWith);
    }
    Map<String, Object> result;
    try (ProgressLine progress = new ProgressLine("Waiting for the daemon");
        DaemonLink link = flags.connector().linkForTools(flags.folder())) {
      progress.say("Checking");
      result =
          new ToolClient(link, "goplex check")
              .ask(
                  Hook.CHECK_METHOD,
                  PlainJson.of("arguments", arguments),
                  Terminal.showsProgress() ? progress::say : null);
    } catch (EOFException | SocketException lost) {
      throw new IOException("the daemon ended before it answered; see \"goplex logs\"", lost);
    }
    System.out.println(Terminal.lines(PlainJson.text(result.get("text")).stripTrailing()));
    return Objects.equals(result.get("clean"), true) ? 0 : 1;
  }
}
