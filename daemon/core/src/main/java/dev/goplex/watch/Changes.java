package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import dev.goplex.builds.ConstrainedFile;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What happened to a tree between two moments, and what that means for gopls. */
public final class Changes {

  /** The codes are those of LSP's {@code FileChangeType}. */
  public enum Kind {
    CREATED(1),
    CHANGED(2),
    DELETED(3);

    public final int code;

    Kind(int code) {
      this.code = code;
    }
  }

  public enum Effect {
    /** gopls will drop some packages and list them again. */
    METADATA,
    /**
     * Packages were added or removed, or their lists of files changed. gopls loads a new package
     * only when it is asked about it.
     */
    PACKAGES,
    /** A package may no longer be imported. gopls would go on finding its symbols. */
    IMPORT_DROPPED,
    /** A {@code //go:embed} pattern has started or stopped matching, which gopls ignores. */
    EMBEDS,
    /**
     * No notification can bring the loaded gopls session to the state that a new session would
     * have.
     */
    LAYOUT,
    /**
     * gopls ignores the change altogether, or cannot see it while the go command's package index is
     * on.
     */
    UNSEEN,
    /** A file has new content under an inode and mtime that gopls may have cached. */
    EDIT_WITH_OLD_STAMP
  }

  /** For each file that is added or deleted, gopls walks over everything that it has loaded. */
  private static final int MAX_ADDED_OR_DELETED = 300;

  /** gopls runs the go command once for each new package. */
  private static final int MAX_NEW_PACKAGES = 16;

  private final Map<Path, ConstrainedFile> arrivals = new LinkedHashMap<>();
  private final Set<Path> reshapedFolders = new HashSet<>();
  private final Set<Path> foldersToList = new LinkedHashSet<>();
  private final Map<Path, Kind> files = new LinkedHashMap<>();
  private final Set<Effect> effects = EnumSet.noneOf(Effect.class);

  void add(Path path, Kind kind) {
    files.merge(path, kind, (old, now) -> old == Kind.CREATED && now == Kind.CHANGED ? old : now);
    if (kind == Kind.DELETED) {
      arrivals.remove(path);
    }
  }

  /**
   * Notes a file that has joined a package. {@code reshapes} is true if the package itself may be
   * new.
   */
  void addArrival(ConstrainedFile file, boolean reshapes) {
    arrivals.put(file.path, file);
    if (reshapes) {
      reshapedFolders.add(requireNonNull(file.path.getParent()));
    }
  }

  void addEmbedding(Path folder) {
    foldersToList.add(folder);
    effects.add(Effect.METADATA);
    effects.add(Effect.EMBEDS);
  }

  void add(Effect effect) {
    effects.add(effect);
  }

  /** Has gopls list the packages of some files again, although it knows their present text. */
  public void relist(Collection<Path> files) {
    files.forEach(file -> foldersToList.add(requireNonNull(file.getParent())));
    effects.add(Effect.METADATA);
  }

  public void addAll(Changes later) {
    later.files.forEach(this::add);
    effects.addAll(later.effects);
    arrivals.putAll(later.arrivals);
    reshapedFolders.addAll(later.reshapedFolders);
    foldersToList.addAll(later.foldersToList);
  }

  public Map<Path, Kind> files() {
    return Collections.unmodifiableMap(files);
  }

  /**
   * The files that have joined the workspace's packages, whether or not the current build includes
   * them.
   */
  public List<ConstrainedFile> arrivals() {
    return List.copyOf(arrivals.values());
  }

  /** The folders whose packages gopls must be made to list again, as for {@link Effect#EMBEDS}. */
  public Set<Path> foldersToList() {
    return Collections.unmodifiableSet(foldersToList);
  }

  /** Whether loading the workspace again would cost less than telling gopls of these changes. */
  public boolean areTooMany() {
    return reshapedFolders.size() > MAX_NEW_PACKAGES
        || (files.size() > MAX_ADDED_OR_DELETED
            && files.values().stream().filter(kind -> kind != Kind.CHANGED).count()
                > MAX_ADDED_OR_DELETED);
  }

  public boolean has(Effect effect) {
    return effects.contains(effect);
  }

  public boolean isEmpty() {
    return files.isEmpty() && effects.isEmpty();
  }
}
