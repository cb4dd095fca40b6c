package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;

import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.engine.GoplsWorkarounds;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Brings a loaded gopls session to the state that a new one would have, without loading again. */
final class ChangeAnnouncer {
  private ChangeAnnouncer() {}

  /**
   * Completes when gopls has applied the changes. If it cannot follow them, the link is closed, so
   * that the call is repeated on a new load.
   */
  static CompletableFuture<LspLink> announce(
      LspLink link, Path root, Changes changes, Supplier<CompletableFuture<Build>> build) {
    if (!changes.files().isEmpty()) {
      GoplsMessages.announce(link, changes.files());
    }
    changes.foldersToList().forEach(folder -> GoplsWorkarounds.relistFolder(link, folder));
    if (!changes.has(Changes.Effect.PACKAGES)) {
      return GoplsWorkarounds.awaitPackages(link);
    }
    // gopls retries the imports that it could not resolve only when it sees a new file.
    GoplsWorkarounds.relistFolder(link, root.resolve(".goplex"));
    return included(changes.arrivals(), build)
        .thenCombine(GoplsWorkarounds.awaitPackages(link), (files, listed) -> files)
        .thenCompose(files -> loadAll(link, files))
        .exceptionally(error -> false)
        .thenCompose(followed -> followed ? completedFuture(link) : giveUp(link));
  }

  /**
   * The files that the build includes. Asking gopls about any other file would load that file as a
   * package of its own.
   */
  private static CompletableFuture<List<Path>> included(
      List<ConstrainedFile> files, Supplier<CompletableFuture<Build>> build) {
    if (files.stream().allMatch(ConstrainedFile::isInEveryBuild)) {
      return completedFuture(files.stream().map(file -> file.path).toList());
    }
    return build
        .get()
        .thenApply(known -> files.stream().filter(known::includes).map(file -> file.path).toList());
  }

  /**
   * Makes gopls load the files' packages, and returns whether it did. gopls loads a file's package
   * when it is asked about the file. If that package has errors, gopls may load the file alone
   * instead, and would then report none of those errors. So a second request for each folder checks
   * that gopls has a package there.
   */
  private static CompletableFuture<Boolean> loadAll(LspLink link, List<Path> files) {
    List<CompletableFuture<Boolean>> checks = new ArrayList<>();
    for (Path file : files) {
      checks.add(
          GoplsWorkarounds.loadPackageOf(link, FileUris.of(file)).thenApply(imports -> true));
    }
    for (Path file :
        files.stream()
            .collect(toMap(Path::getParent, one -> one, (first, second) -> first))
            .values()) {
      checks.add(
          link.command("gopls.packages", Json.object("Files", List.of(FileUris.of(file))))
              .thenApply(listed -> !listed.path("Packages").isEmpty()));
    }
    return CompletableFuture.allOf(checks.toArray(CompletableFuture<?>[]::new))
        .thenApply(all -> checks.stream().allMatch(CompletableFuture::join));
  }

  private static CompletableFuture<LspLink> giveUp(LspLink link) {
    if (link.engine().isAlive()) {
      link.close();
    }
    return link.ended().thenCompose(CompletableFuture::failedFuture);
  }
}
