package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.loop.Loop;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a session knows of its tree: the listing, the loads and the answers. It drops each as soon
 * as the disk may contradict it.
 */
final class SessionState {
  final PackageListCache packages;
  final LoadManager loads;
  final AnswerCache answers = new AnswerCache();
  private final SessionKey key;
  private final Watcher watcher;

  /** The fingerprint of the go binary and of {@code go env -w}, as of the last sync. */
  private String outsideInputs = "";

  /** The session knows of every change that ended before this reading of the loop's clock. */
  private long syncedUntil = Long.MIN_VALUE;

  private @Nullable CompletableFuture<List<ConstrainedFile>> constrainedFiles;

  private boolean closed;

  SessionState(
      Loop loop,
      SessionKey key,
      Watcher watcher,
      GoCommands commands,
      Function<PackageListCache, LoadManager> loadsOf) {
    this.key = key;
    this.watcher = watcher;
    packages = new PackageListCache(loop, key, watcher, commands, this::onNewVerdict);
    loads = loadsOf.apply(packages);
  }

  /** The subset of the files that belong to packages which nothing imports any more. */
  CompletableFuture<Set<Path>> dropped(List<Path> files, long moment) {
    // The files that cgo generates are skipped: they are in the build cache, and their names do not
    // end in ".go".
    List<Path> possiblyOutside =
        files.stream()
            .filter(file -> loads.mayHaveStalePackages() && file.toString().endsWith(".go"))
            .toList();
    return watcher
        .possiblyOutsideBuild(possiblyOutside)
        .thenCompose(outside -> packages.unlisted(outside, moment));
  }

  /** The errors from the go command's latest listing of the workspace; empty if there were none. */
  String problem() {
    return packages.known().map(Packages::problem).orElse("");
  }

  void changed(Changes changes) {
    constrainedFiles = changes.has(Changes.Effect.METADATA) ? null : constrainedFiles;
    if (!packages.areOutsidePart(changes.files().keySet())) {
      answers.invalidateAll();
      if (changes.has(Changes.Effect.METADATA)) {

        packages.changed(changes.files().keySet());
      }
    }
    // EDIT_WITH_OLD_STAMP also ends the engine, but the old link could still answer before the
    // process dies.
    // So the session is unloaded here too.
    if (changes.has(Changes.Effect.LAYOUT)
        || changes.has(Changes.Effect.UNSEEN)
        || changes.has(Changes.Effect.EDIT_WITH_OLD_STAMP)
        // gopls would be made to load every new package, also those outside the part.
        || (changes.has(Changes.Effect.PACKAGES) && !key.part().isWhole())) {
      unload();
    } else {
      loads.follow(changes);
    }
  }

  /**
   * Catches up with the disk. With {@code needsLoad}, a first load begins while the tree is
   * crawled, and begins again if the crawl shows that the tree changed meanwhile.
   */
  CompletableFuture<Void> catchUpWithDisk(long moment, boolean needsLoad) {
    if (syncedUntil >= moment && !loads.isMainBroken()) {
      return completedFuture(null);
    }
    CompletableFuture<Void> outside =
        watcher
            .onTreeThread(() -> OutsideInputs.fingerprint(key.build()))
            .thenAccept(
                inputs -> {
                  if (loads.isMainBroken() || !outsideInputs.equals(inputs)) {
                    unload();
                  }
                  outsideInputs = inputs;
                  if (needsLoad && !closed && watcher.facts().steadySince() == null) {
                    loads.main();
                  }
                });
    return watcher
        .sync(moment)
        .runAfterBoth(
            outside,
            () -> {
              if (!packages.checkHeadStart()) {
                unload();
              }
              syncedUntil = Math.max(syncedUntil, moment);
            });
  }

  /**
   * The listing, if the go command could load the workspace: with {@code current} files, or else
   * only with current errors. If there is no main load, one is started to make the listing.
   */
  CompletableFuture<Packages> listing(long moment, boolean current) {
    if (!loads.hasMain() && packages.needsListing(moment, current)) {
      loads.main();
    }
    return (current ? packages.current(moment) : packages.verdict(moment))
        .thenApply(this::requireLoadable);
  }

  /**
   * Returns the listing if the go command could load the workspace. Otherwise gopls's loads are of
   * no use, so this drops them and fails.
   */
  Packages requireLoadable(Packages listing) {
    if (!listing.errorOutput().isEmpty()) {
      dropLoads();
    }
    listing.requireLoadable(key.workspace().root());
    return listing;
  }

  /**
   * The subset of the files that the main load does not have. Asking the main load about one of
   * them would change its later answers.
   */
  CompletableFuture<List<Path>> outsideFiles(List<Path> files) {
    return watcher
        .possiblyOutsideBuild(files)
        .thenCompose(
            possiblyOutside ->
                possiblyOutside.isEmpty()
                    ? completedFuture(possiblyOutside)
                    : watcher
                        .include(possiblyOutside)
                        .thenCompose(included -> listing(syncedUntil, true))
                        .thenApply(
                            loaded ->
                                possiblyOutside.stream()
                                    .filter(file -> !loaded.contains(file))
                                    .toList()));
  }

  void unload() {
    packages.forget();
    constrainedFiles = null;
    dropLoads();
  }

  private void onNewVerdict(boolean ofMainLoad) {
    if (ofMainLoad) {
      loads.retireOthers();
      answers.invalidateAll();
    } else {
      dropLoads();
    }
  }

  /**
   * Unloads the workspace if gopls reports a missing module that the latest listing does not. A
   * download may supply the module without changing any watched file, so nothing else would make
   * gopls look again.
   */
  byte[] unloadIfAModuleIsMissing(byte[] answer) {
    if (problem().isEmpty()
        && AnswerText.reportsMissingModule(answer, watcher.facts().modulePaths())) {
      unload();
    }
    return answer;
  }

  CompletableFuture<List<ConstrainedFile>> constrainedFiles() {
    if (constrainedFiles == null || constrainedFiles.isCompletedExceptionally()) {
      constrainedFiles = watcher.constrainedFiles();
    }
    return constrainedFiles;
  }

  void dropLoads() {
    loads.retireAll();
    answers.invalidateAll();
  }

  void close() {
    closed = true;
    unload();
  }

  boolean isClosed() {
    return closed;
  }
}
