package dev.goplex.session;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Build;
import dev.goplex.loop.Loop;
import dev.goplex.watch.GoHeader;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Caches a session's latest {@code go list} result. The listing tells whether the workspace loads,
 * which gopls does not: after a failed load gopls answers as if the workspace were empty. Listing
 * is costly, so it is repeated only when its errors could have changed, or when a tool needs the
 * current packages.
 */
final class PackageListCache {
  private static final int MAX_CHANGED_FILES = 1000;

  private final Loop loop;
  private final Supplier<PackageLister> lister;
  private final Runnable onNewVerdict;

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
   * one before. gopls's load is then out of date.
   */
  PackageListCache(Loop loop, Supplier<PackageLister> lister, Runnable onNewVerdict) {
    this.loop = loop;
    this.lister = lister;
    this.onNewVerdict = onNewVerdict;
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
   * A listing whose {@link Packages#problem} is current as of a moment. Its lists of files may be
   * out of date.
   */
  CompletableFuture<Packages> verdict(long moment) {
    CompletableFuture<Packages> known = latest;
    if (known == null || known.isCompletedExceptionally()) {
      return list();
    }
    if (latestBegan >= moment) {
      return known;
    }
    if (!known.isDone()) {
      return known.thenCompose(done -> verdict(moment));
    }
    // A download or a change of permissions can fix a problem without changing any watched file, so
    // a listing with a problem is always repeated.
    if (!known.join().problem().isEmpty()) {
      return list();
    }
    return filesWithUncheckedImports.isEmpty() ? known : afterReadingImports(known.join());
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
      build = loop.offload(lister.get()::build);
    }
    return build;
  }

  /** The latest listing, if it is complete. */
  Optional<Packages> known() {
    return Optional.ofNullable(latest)
        .filter(listing -> listing.isDone() && !listing.isCompletedExceptionally())
        .map(CompletableFuture::join);
  }

  private CompletableFuture<Packages> afterReadingImports(Packages known) {
    List<Path> files = List.copyOf(filesWithUncheckedImports);
    // Later calls wait for this reading, as they would for a listing.
    latestBegan = loop.now();
    filesWithUncheckedImports.clear();
    CompletableFuture<Packages> checked =
        loop.offload(
                () ->
                    files.stream()
                        .flatMap(PackageListCache::imports)
                        .anyMatch(known::isNewDependency))
            .thenCompose(grown -> grown ? run(known) : completedFuture(known));
    latest = checked;
    return checked;
  }

  private CompletableFuture<Packages> list() {
    Packages before = known().orElse(null);
    latestBegan = loop.now();
    outdated = false;
    changedFolders.clear();
    filesWithUncheckedImports.clear();
    CompletableFuture<Packages> listing = run(before);
    latest = listing;
    return listing;
  }

  private CompletableFuture<Packages> run(@Nullable Packages before) {
    return loop.offload(lister.get()::listAll)
        .thenApply(
            now -> {
              if (before != null && (now.downloaded() || !now.problem().equals(before.problem()))) {
                onNewVerdict.run();
              }
              return now;
            });
  }

  private static Stream<String> imports(Path file) {
    return GoHeader.read(file).imports().stream();
  }
}
