package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;

import dev.goplex.loop.Sequence;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The loads of an {@link AgentSession}. The main load answers most questions. A side load answers
 * those about files outside the build, and a trial load those that change the text of files. Each
 * is started when it is needed, and again if the pool has dropped it.
 */
final class LoadManager {
  private final LoadStarter starter;
  private final Supplier<Watcher.Facts> facts;
  private final Supplier<Purpose.Reason> reason;
  private final Sequence trials = new Sequence();
  private final Sequence throwaways = new Sequence();
  final VanishedFileCheck vanishedFiles = new VanishedFileCheck();
  private @Nullable GoplsLoad main;
  private boolean keepsDropped;
  private @Nullable GoplsLoad trial;
  private @Nullable GoplsLoad side;
  private List<Path> sideFiles = List.of();

  /** {@code reason} says why the main load exists. */
  LoadManager(LoadStarter starter, Supplier<Watcher.Facts> facts, Supplier<Purpose.Reason> reason) {
    this.starter = starter;
    this.facts = facts;
    this.reason = reason;
  }

  boolean hasMain() {
    return main != null && main.isInService();
  }

  boolean hasAny() {
    return all().anyMatch(GoplsLoad::isInService);
  }

  /** Whether the pool has dropped the main load to save memory. */
  boolean wasMainDropped() {
    return main != null && main.wasDropped();
  }

  boolean isMainBroken() {
    return main != null && main.isBroken();
  }

  LoadState state() {
    return main == null || !main.isInService()
        ? LoadState.UNLOADED
        : main.isReady() ? LoadState.READY : LoadState.LOADING;
  }

  /** Whether the main load may still have packages that nothing imports any more. */
  boolean keepsDropped() {
    return hasMain() && keepsDropped;
  }

  /** Passes changes on to the loads that can follow them, and retires the others. */
  void follow(Changes changes) {
    keepsDropped |= changes.has(Changes.Effect.IMPORT_DROPPED);
    retire(side);
    // Only the main load is checked for files that went while gopls was listing them.
    if (changes.has(Changes.Effect.PACKAGES)
        || changes.files().containsValue(Changes.Kind.DELETED)) {
      retire(trial);
    }
    all().filter(GoplsLoad::isInService).forEach(load -> load.queue(changes));
  }

  /** The load for most questions. */
  GoplsLoad main() {
    if (main == null || !main.isInService()) {
      retire(main);
      keepsDropped = false;
      main = starter.startWithListing(reason);
      vanishedFiles.loadBegan(facts.get().losses());
    } else if (main.announceChanges()) {
      vanishedFiles.listingBegan(facts.get().losses());
    }
    return main;
  }

  /** A load for questions about just these files. It lasts until the next change. */
  GoplsLoad side(List<Path> files) {
    if (side == null || !side.isInService() || !sideFiles.equals(files)) {
      retire(side);
      String names =
          files.stream()
              .limit(3)
              .map(file -> String.valueOf(file.getFileName()))
              .collect(joining(", "));
      side = starter.start(new Purpose.Reason(Purpose.OUTSIDE_FILES, "a call named " + names));
      sideFiles = files;
    }
    return side;
  }

  /** The trial load, once the earlier trials have ended. */
  CompletableFuture<Lease> leaseForTrial(Caller caller) {
    return oneAtATime(
        trials,
        () -> {
          if (trial == null || !trial.isInService()) {
            retire(trial);
            trial =
                starter.start(
                    new Purpose.Reason(Purpose.TRIAL, "to check the edits of " + caller.tool()));
          }
          return trial;
        },
        load -> load.leaseAlone((link, uris) -> completedFuture(null)));
  }

  /**
   * A new load, which goes with its lease. There is one at a time, because each costs as much
   * memory as the main one.
   */
  CompletableFuture<Lease> leaseToThrowAway(Caller caller) {
    return oneAtATime(
        throwaways,
        () -> starter.start(new Purpose.Reason(Purpose.TRIAL, "for one call of " + caller.tool())),
        load -> {
          CompletableFuture<Lease> lease = load.lease();
          load.retire();
          return lease;
        });
  }

  /** Runs heavy work on a load when the pool gives it a turn. */
  <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> work) {
    return starter.inTurn(work);
  }

  void retireAll() {
    retire(main);
    retireOthers();
  }

  /** Retires all but the main load. */
  void retireOthers() {
    retire(side);
    retire(trial);
  }

  /** Leases a load once the load of the sequence's step before is unused again. */
  private static CompletableFuture<Lease> oneAtATime(
      Sequence sequence,
      Supplier<GoplsLoad> next,
      Function<GoplsLoad, CompletableFuture<Lease>> lend) {
    CompletableFuture<GoplsLoad> chosen = new CompletableFuture<>();
    CompletableFuture<Lease> lease = chosen.thenCompose(lend);
    sequence
        .then(
            () -> {
              GoplsLoad load = next.get();
              chosen.complete(load);
              return load.whenUnused();
            })
        .whenComplete(
            (unused, error) -> {
              if (error != null) {
                chosen.completeExceptionally(error);
              }
            });
    return lease;
  }

  private Stream<GoplsLoad> all() {
    return Stream.concat(
        Stream.ofNullable(main), Stream.concat(Stream.ofNullable(side), Stream.ofNullable(trial)));
  }

  private static void retire(@Nullable GoplsLoad load) {
    if (load != null) {
      load.retire();
    }
  }
}
