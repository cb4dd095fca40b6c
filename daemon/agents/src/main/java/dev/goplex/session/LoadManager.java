package dev.goplex.session;

import static java.util.stream.Collectors.joining;

import dev.goplex.loop.Sequence;
import dev.goplex.watch.Changes;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The loads of an {@link AgentSession}. The main load answers most questions, and a side load those
 * about files outside the build. A call that shows gopls other text than the disk's has a load to
 * itself. Each is started when it is needed, and again if the pool has dropped it.
 */
final class LoadManager {
  /** A load that one call has at a time, and that is kept for the next. */
  private final class Reserved {
    private final Sequence turns = new Sequence();
    private @Nullable GoplsLoad load;

    CompletableFuture<Lease> lease(Purpose.Reason reason) {
      return oneAtATime(
          turns,
          () -> {
            if (load == null || !load.isInService()) {
              retire(load);
              load = starter.start(reason);
            }
            return load;
          },
          GoplsLoad::leaseToEdit);
    }
  }

  private final LoadStarter starter;
  private final Supplier<Purpose.Reason> reason;
  private final Reserved trial = new Reserved();
  private final Reserved pinned = new Reserved();
  private final Sequence throwaways = new Sequence();
  private @Nullable GoplsLoad main;
  private boolean mayHaveStalePackages;
  private @Nullable GoplsLoad side;
  private List<Path> sideFiles = List.of();

  /** {@code reason} says why the main load exists. */
  LoadManager(LoadStarter starter, Supplier<Purpose.Reason> reason) {
    this.starter = starter;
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

  /** Whether a load may still have packages that nothing imports any more. */
  boolean mayHaveStalePackages() {
    return hasMain() && mayHaveStalePackages;
  }

  /** Passes changes on to the loads that can follow them, and retires the others. */
  void follow(Changes changes) {
    mayHaveStalePackages |= changes.has(Changes.Effect.IMPORT_DROPPED);
    retire(side);
    all().filter(GoplsLoad::isInService).forEach(load -> load.queue(changes));
  }

  /** The load for most questions. */
  GoplsLoad main() {
    if (main == null || !main.isInService()) {
      retire(main);
      mayHaveStalePackages = false;
      main = starter.startWithListing(reason, main != null && main.updates.wasMisled());
    }
    return main;
  }

  /** A load for questions about just these files. It lasts until the next change. */
  GoplsLoad side(List<Path> files) {
    if (side == null || !side.isInService() || !sideFiles.equals(files)) {
      retire(side);
      side = starter.start(forFiles(files));
      sideFiles = files;
    }
    return side;
  }

  /** The trial load, once the earlier trials have ended. */
  CompletableFuture<Lease> leaseForTrial(Caller caller) {
    return trial.lease(new Purpose.Reason(Purpose.TRIAL, "to check the edits of " + caller.tool()));
  }

  /**
   * What stands in for the main load, or for a side load of {@code outside}, while files are
   * pinned.
   */
  CompletableFuture<Lease> leaseToPin(List<Path> outside) {
    return outside.isEmpty()
        ? pinned.lease(new Purpose.Reason(Purpose.TRIAL, "to answer while files keep changing"))
        : leaseOnce(starter.start(forFiles(outside)));
  }

  /**
   * A new load, which goes with its lease. There is one at a time, because each costs as much
   * memory as the main one.
   */
  CompletableFuture<Lease> leaseToThrowAway(Caller caller) {
    return oneAtATime(
        throwaways,
        () -> starter.start(new Purpose.Reason(Purpose.TRIAL, "for one call of " + caller.tool())),
        LoadManager::leaseOnce);
  }

  /** Runs heavy work on a load when the pool gives it a turn. */
  <T> CompletableFuture<T> inTurn(Supplier<CompletableFuture<T>> work) {
    return starter.inTurn(work);
  }

  void retireAll() {
    all().forEach(GoplsLoad::retire);
  }

  /** Retires all but the main load. */
  void retireOthers() {
    all().filter(load -> !load.equals(main)).forEach(GoplsLoad::retire);
  }

  private static Purpose.Reason forFiles(List<Path> files) {
    String names =
        files.stream()
            .limit(3)
            .map(file -> String.valueOf(file.getFileName()))
            .collect(joining(", "));
    return new Purpose.Reason(Purpose.OUTSIDE_FILES, "a call needed " + names);
  }

  private static CompletableFuture<Lease> leaseOnce(GoplsLoad load) {
    CompletableFuture<Lease> lease = load.lease();
    load.retire();
    return lease;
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
    return Stream.of(
            Stream.ofNullable(main),
            Stream.ofNullable(side),
            Stream.ofNullable(trial.load),
            Stream.ofNullable(pinned.load))
        .flatMap(one -> one);
  }

  private static void retire(@Nullable GoplsLoad load) {
    if (load != null) {
      load.retire();
    }
  }
}
