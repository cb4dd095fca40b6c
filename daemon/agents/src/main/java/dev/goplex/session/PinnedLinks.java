package dev.goplex.session;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.watch.GoHeader;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.StreamSupport;

/**
 * The links of an attempt whose files keep changing. Each is the attempt's alone, hears of no
 * change while it is held, and is shown the pinned files as the {@link Snapshot} has them. It
 * blocks.
 */
final class PinnedLinks {
  private record Use(SessionKey key, List<Path> outsideFiles) {}

  private final CallSessions sessions;
  private final Snapshot snapshot;
  private final Map<Use, HeldLink> links = new HashMap<>();

  PinnedLinks(CallSessions sessions, Snapshot snapshot) {
    this.sessions = sessions;
    this.snapshot = snapshot;
  }

  /** The link that stands in for a session's main load, or for the side load of some files. */
  HeldLink of(SessionKey key, List<Path> files) {
    Use use = new Use(key, files.stream().filter(file -> !sessions.isLoaded(key, file)).toList());
    HeldLink link = links.get(use);
    if (link == null) {
      link = sessions.hold(key, use.outsideFiles, Question.Need.PINNED);
      link.keep();
      links.put(use, link);
    }
    return link;
  }

  /**
   * The link for a session's main load, before any file is pinned; empty if the workspace does not
   * load.
   */
  Optional<HeldLink> ahead(SessionKey key) {
    try {
      return Optional.of(of(key, List.of()));
    } catch (LoadFailure reportedIfItIsNeeded) {
      return Optional.empty();
    }
  }

  /** Shows a new link the pinned files that its build has, or that the disk would give it. */
  void show(SessionKey key, HeldLink link) {
    Set<Path> roots = key.workspace().sourceRoots();
    Map<Path, Optional<String>> shown = new TreeMap<>();
    snapshot
        .pinned()
        .texts()
        .forEach(
            (real, text) -> {
              Path file = key.workspace().spelled(real);
              if (file.toString().endsWith(".go") && isInPackage(key, roots, real, file)) {
                Optional<String> built =
                    text.filter(one -> isBuilt(key, file, GoHeader.parse(one)));
                if (built.isPresent() || isBuilt(key, file, GoHeader.read(file))) {
                  shown.put(file, built);
                }
              }
            });
    shown.forEach(link::open);
    link.relistIfMixed(shown.keySet());
  }

  /** Opening a file elsewhere would add its package to the load. */
  private boolean isInPackage(SessionKey key, Set<Path> roots, Path real, Path file) {
    Path root =
        key.workspace().hasModules()
            ? WorkspaceFinder.nearest(real, "go.mod")
            : key.workspace().root();
    boolean matched =
        root != null
            && roots.contains(root)
            && real.startsWith(root)
            && StreamSupport.stream(root.relativize(real).spliterator(), false)
                .noneMatch(name -> WorkspaceFinder.isIgnoredFolder(name.toString()));
    return matched || sessions.packages(key).in(file.getParent()).isPresent();
  }

  private boolean isBuilt(SessionKey key, Path file, GoHeader header) {
    ConstrainedFile constrained = header.describe(file);
    return constrained.isInEveryBuild() || sessions.builds.of(key).includes(constrained);
  }
}
