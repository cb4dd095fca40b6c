package dev.goplex.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.engine.ListingReplay;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Loop;
import dev.goplex.watch.GoHeader;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Caches a session's latest {@code go list} result. The listing tells whether the workspace loads,
 * which gopls does not: after a failed load gopls answers as if the workspace were empty. Listing
 * is costly, so it is repeated only when its errors could have changed, or when a tool needs the
 * current packages.
 */
final class PackageListCache {
  private static final int MAX_CHANGED_FILES = 1000;

  /**
   * The listing for a new main load.
   *
   * @param goplsMayList completes when the output is on offer, or gopls has no reason to wait for
   *     it
   */
  record ForLoad(CompletableFuture<?> goplsMayList, CompletableFuture<Packages> packages) {}

  /** A listing that began before the tree was crawled. */
  private record HeadStart(Instant began, Cancellation cancellation) {}

  private final Loop loop;
  private final SessionKey key;
  private final Watcher watcher;
  private final GoCommands commands;
  private final Consumer<Boolean> onNewVerdict;
  private @Nullable HeadStart headStart;
  private Instant lastRunBegan = Instant.EPOCH;

  private @Nullable CompletableFuture<Packages> latest;
  private long latestBegan;

  /** Whether files or imports have changed since the latest listing began. */
  private boolean outdated;

  /** The changed Go files whose imports have not yet been compared with the latest listing. */
  private final Set<Path> filesWithUncheckedImports = new HashSet<>();

  /** The folders in which files have changed since the latest listing began. */
  private final Set<Path> changedFolders = new HashSet<>();

  private @Nullable CompletableFuture<Build> build;

  /**
   * {@code onNewVerdict} runs when a new listing downloaded modules or has other errors than the
   * one before. The loads are then out of date, but for the main load if it is told true.
   */
  PackageListCache(
      Loop loop,
      SessionKey key,
      Watcher watcher,
      GoCommands commands,
      Consumer<Boolean> onNewVerdict) {
    this.loop = loop;
    this.key = key;
    this.watcher = watcher;
    this.commands = commands;
    this.onNewVerdict = onNewVerdict;
  }

  /**
   * Whether these changed files all lie outside the packages of a session that loads only a part.
   */
  boolean areOutsidePart(Set<Path> files) {
    return !key.part().isWhole()
        && !outdated
        && known()
            .filter(
                listing ->
                    files.stream()
                        .allMatch(
                            file ->
                                listing.in(file.getParent()).or(() -> listing.in(file)).isEmpty()))
            .isPresent();
  }

  /** Notes changed files that may affect which packages there are, or what they import. */
  void changed(Set<Path> files) {

    outdated = true;
    files.forEach(file -> changedFolders.add(requireNonNullElse(file.getParent(), file)));
    files.stream()
        .filter(file -> file.toString().endsWith(".go"))
        .forEach(filesWithUncheckedImports::add);
    if (filesWithUncheckedImports.size() > MAX_CHANGED_FILES
        || changedFolders.size() > MAX_CHANGED_FILES) {
      forget();
    }
  }

  /**
   * Discards the listing and the build configuration, because the build itself may have changed.
   */
  void forget() {
    latest = null;
    build = null;
    filesWithUncheckedImports.clear();
    changedFolders.clear();
  }

  /**
   * Lists the packages for a new main load, once it has its turn. The listing need not wait for the
   * tree's crawl: see {@link #checkHeadStart}.
   *
   * @param replay where to leave the output for gopls; null if gopls would not take it
   */
  ForLoad listForLoad(CompletableFuture<?> turn, @Nullable ListingReplay replay) {
    Packages before = known().orElse(null);
    Cancellation cancellation = new Cancellation();
    CompletableFuture<Boolean> replayed =
        turn.thenCompose(
            granted -> {
              lastRunBegan = Instant.now();
              headStart =
                  watcher.facts().steadySince() == null
                      ? new HeadStart(lastRunBegan, cancellation)
                      : null;
              return loop.offload(() -> replay != null && PackageLister.goplsListsModules(key));
            });
    CompletableFuture<Optional<GoCommand.Outcome>> offered =
        replayed.thenCompose(
            yes ->
                yes
                    ? commands.run(
                        cancellation,
                        go -> new PackageLister(key, go).listAsGopls(requireNonNull(replay)))
                    : completedFuture(Optional.empty()));
    CompletableFuture<Packages> listing =
        accept(
            offered.thenCompose(
                outcome ->
                    commands.run(
                        cancellation,
                        go ->
                            outcome.isPresent()
                                ? new PackageLister(key, go)
                                    .read(requireNonNull(replay), outcome.get())
                                : new PackageLister(key, go).listAll())),
            before,
            true);
    adopt(listing);
    CompletableFuture<?> goplsMayList =
        replayed.thenCompose(
            yes ->
                !yes
                    ? completedFuture(null)
                    : offered.thenCompose(
                        outcome ->
                            outcome.isPresent()
                                ? completedFuture(null)
                                : listing.thenAccept(
                                    known -> known.requireLoadable(key.workspace().root()))));
    return new ForLoad(goplsMayList, listing);
  }

  /**
   * Call this after each sync. If a listing began before the crawl, and the crawl found a change
   * that the listing may have missed, this ends the listing and returns false.
   */
  boolean checkHeadStart() {
    HeadStart early = headStart;
    Instant steadySince = watcher.facts().steadySince();
    if (early == null || steadySince == null) {
      return true;
    }
    headStart = null;
    if (steadySince.isBefore(early.began) && !watcher.facts().backdated()) {
      return true;
    }
    early.cancellation.cancel();
    return false;
  }

  /** Whether the next {@link #verdict} or {@link #current} is sure to run the go command. */
  boolean needsListing(long moment, boolean current) {
    return latest == null
        || latest.isCompletedExceptionally()
        || (current && outdated)
        || (latestBegan < moment
            && known().filter(listing -> !listing.errorOutput().isEmpty()).isPresent());
  }

  /**
   * A listing whose {@link Packages#problem} is current as of a moment. Its lists of files may be
   * out of date.
   */
  CompletableFuture<Packages> verdict(long moment) {
    CompletableFuture<Packages> known = latest;
    if (known == null || needsListing(moment, false)) {
      return list();
    }
    if (latestBegan >= moment) {
      return known;
    }
    if (!known.isDone()) {
      return known.thenCompose(done -> verdict(moment));
    }
    Packages listing = known.join();
    if (listing.problem().isEmpty()) {
      return filesWithUncheckedImports.isEmpty()
          ? known
          : repeatIf(listing, PackageListCache::importsGrew);
    }
    Instant began = lastRunBegan;
    return outdated
        ? list()
        : repeatIf(
            listing,
            (same, files) -> MissingModules.mayHaveCome(same, began, key.build().variables()));
  }

  /** The packages as of the last sync. */
  CompletableFuture<Packages> current(long moment) {
    return outdated ? list() : verdict(moment);
  }

  /** The subset of the files whose folders hold no package that the workspace has or imports. */
  CompletableFuture<Set<Path>> unlisted(List<Path> files, long moment) {
    Set<Path> sure =
        files.isEmpty()
            ? Set.of()
            : known().map(listing -> listing.importedDespite(changedFolders)).orElse(Set.of());
    if (files.stream().map(Path::getParent).allMatch(sure::contains)) {
      return completedFuture(Set.of());
    }
    return current(moment)
        .thenApply(
            listing ->
                files.stream()
                    .filter(file -> listing.in(file.getParent()).isEmpty())
                    .collect(toSet()));
  }

  CompletableFuture<Build> build() {
    if (build == null || build.isCompletedExceptionally()) {
      build = commands.run(new Cancellation(), go -> new PackageLister(key, go).build());
    }
    return build;
  }

  /** The latest listing, if it is complete. */
  Optional<Packages> known() {
    return Optional.ofNullable(latest)
        .filter(listing -> listing.isDone() && !listing.isCompletedExceptionally())
        .map(CompletableFuture::join);
  }

  /** {@code test} blocks, and is given the Go files whose imports have not been checked. */
  private CompletableFuture<Packages> repeatIf(
      Packages known, BiPredicate<Packages, List<Path>> test) {
    List<Path> files = List.copyOf(filesWithUncheckedImports);
    // Later calls wait for this reading, as they would for a listing.
    latestBegan = loop.now();
    filesWithUncheckedImports.clear();
    CompletableFuture<Packages> checked =
        loop.offload(() -> test.test(known, files))
            .thenCompose(grown -> grown ? run(known) : completedFuture(known));
    latest = checked;
    return checked;
  }

  private CompletableFuture<Packages> list() {
    return adopt(run(known().orElse(null)));
  }

  private CompletableFuture<Packages> adopt(CompletableFuture<Packages> listing) {
    latestBegan = loop.now();
    outdated = false;
    changedFolders.clear();
    filesWithUncheckedImports.clear();
    latest = listing;
    return listing;
  }

  private CompletableFuture<Packages> run(@Nullable Packages before) {
    lastRunBegan = Instant.now();
    return accept(
        commands.run(new Cancellation(), go -> new PackageLister(key, go).listAll()),
        before,
        false);
  }

  private CompletableFuture<Packages> accept(
      CompletableFuture<Packages> listing, @Nullable Packages before, boolean ofMainLoad) {
    return listing
        .thenCombine(
            watcher.crawled(),
            (now, crawled) -> now.withLocalModules(watcher.facts().modulePaths()))
        .thenApply(
            now -> {
              if (before != null && (now.downloaded() || !now.problem().equals(before.problem()))) {
                onNewVerdict.accept(ofMainLoad);
              }
              return now;
            });
  }

  private static boolean importsGrew(Packages known, List<Path> files) {
    return files.stream()
        .flatMap(file -> GoHeader.read(file).imports().stream())
        .anyMatch(known::isNewDependency);
  }
}
