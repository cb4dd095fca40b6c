package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.builds.Build;
import dev.goplex.engine.LspLink;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one load's link up with the disk, and knows whether gopls then holds one version of the
 * tree. gopls reads a file some time after it is told of it, and the go command lists packages at
 * yet another time. So each update ends with a sync, which shows what changed in between.
 */
final class LoadUpdates {
  private final Watcher watcher;
  private final Path root;
  private final Supplier<CompletableFuture<Build>> build;
  private final boolean trustsListing;
  private Changes queued = new Changes();
  private CompletableFuture<LspLink> done = new CompletableFuture<>();
  private CompletableFuture<?> wholeTreeQuestions = completedFuture(null);
  private boolean mixed;
  private long timesMixed;
  private boolean misled;

  /**
   * With {@code trustsListing} the first listing is not checked, or a tree that never rests would
   * never load.
   */
  LoadUpdates(
      Watcher watcher, Path root, Supplier<CompletableFuture<Build>> build, boolean trustsListing) {
    this.watcher = watcher;
    this.root = root;
    this.build = build;
    this.trustsListing = trustsListing;
  }

  /** Takes the first load as the first update. */
  CompletableFuture<LspLink> begin(CompletableFuture<LspLink> loading) {
    long moment = watcher.syncedUntil();
    long losses = watcher.facts().losses();
    done =
        loading.thenCompose(
            link -> verify(link, moment, trustsListing ? null : losses, true, file -> true));
    return done;
  }

  /** Notes changes; false if following them all would cost more than a new load. */
  boolean queue(Changes changes) {
    queued.addAll(changes);
    return !queued.areTooMany();
  }

  /** Completes when gopls has applied all that was queued so far. */
  CompletableFuture<LspLink> flush() {
    Changes changes = queued;
    if (!changes.isEmpty()) {
      queued = new Changes();
      long moment = watcher.syncedUntil();
      long losses = watcher.facts().losses();
      boolean lists = changes.has(Changes.Effect.METADATA);
      done =
          done.thenCompose(
                  link ->
                      lists ? wholeTreeQuestions.thenApply(ended -> link) : completedFuture(link))
              .thenCompose(link -> ChangeAnnouncer.announce(link, root, changes, build))
              .thenCompose(
                  link ->
                      verify(
                          link,
                          moment,
                          lists ? losses : null,
                          lists,
                          changes.files()::containsKey));
    }
    return done;
  }

  /** As {@link #flush}, but goes on, so many times more, while files changed as gopls read them. */
  CompletableFuture<LspLink> settle(int tries) {
    return flush()
        .thenCompose(link -> mixed && tries > 0 ? settle(tries - 1) : completedFuture(link));
  }

  /** Holds back all later updates until something has happened. */
  void pauseUntil(CompletableFuture<?> event) {
    done = done.thenCompose(link -> event.thenApply(happened -> link));
  }

  /**
   * Asks a question that depends on every file, by gopls's tools, which do not queue with updates.
   * They leave out a package that is being listed, so no listing starts until they have answered.
   * Empty if gopls may have held a mix of versions meanwhile.
   */
  CompletableFuture<Optional<byte[]>> askOfWholeTree(Supplier<CompletableFuture<byte[]>> question) {
    CompletableFuture<Long> begun = new CompletableFuture<>();
    CompletableFuture<byte[]> answer =
        begun.thenCompose(count -> count < 0 ? completedFuture(new byte[0]) : question.get());
    done =
        done.whenComplete(
            (link, error) -> {
              if (error != null) {
                begun.completeExceptionally(error);
              } else {
                CompletableFuture<?> ended = answer.exceptionally(failed -> new byte[0]);
                wholeTreeQuestions =
                    wholeTreeQuestions.isDone()
                        ? ended
                        : CompletableFuture.allOf(wholeTreeQuestions, ended);
                begun.complete(mixed ? -1 : timesMixed);
              }
            });
    return answer.thenCompose(
        given ->
            done.thenApply(link -> Optional.of(given).filter(same -> begun.join() == timesMixed)));
  }

  /** The updates so far. */
  CompletableFuture<LspLink> done() {
    return done;
  }

  /** Whether files changed while gopls took in the last update. */
  boolean isMixed() {
    return mixed;
  }

  /** Whether the load ended because a file went while its packages were listed. */
  boolean wasMisled() {
    return misled;
  }

  /**
   * @param losses the watcher's count of possible deletions before a listing; null to check none
   * @param wasRead the files that gopls has just read
   */
  private CompletableFuture<LspLink> verify(
      LspLink link, long moment, @Nullable Long losses, boolean listed, Predicate<Path> wasRead) {
    return watcher
        .changesSince(moment)
        .thenApply(
            since -> {
              if (losses != null && losses != watcher.facts().losses()) {
                // gopls keeps a file that was listed but gone when it read it, whatever it is told.
                misled = true;
                link.close();
                throw link.ended().join();
              }
              Set<Path> files = since.files().keySet();
              boolean relist = listed && since.has(Changes.Effect.METADATA);
              if (relist) {
                // If gopls has read the new text, it will see no reason to list the package again.
                queued.relist(
                    files.stream().filter(file -> file.toString().endsWith(".go")).toList());
              }
              // Any version of a single file makes a version of the tree.
              mixed = relist || (files.size() > 1 && files.stream().anyMatch(wasRead));
              timesMixed += mixed ? 1 : 0;
              return link;
            });
  }
}
