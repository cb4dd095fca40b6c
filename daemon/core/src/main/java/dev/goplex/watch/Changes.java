package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import dev.goplex.builds.ConstrainedFile;
import java.nio.file.Path;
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

  /** The numbers are LSP's. */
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
    /** Packages have come, gone or changed their files. gopls loads a new one only when asked. */
    PACKAGES,
    /** A package may no longer be imported. gopls would go on finding its symbols. */
    IMPORT_DROPPED,
    /** A {@code //go:embed} pattern has started or stopped matching, which gopls ignores. */
    EMBEDS,
    /** Whatever gopls is told, it would still differ from a new one. */
    LAYOUT,
    /** gopls ignores the change altogether, or cannot see it with the go command's index on. */
    UNSEEN,
    /** A file has new content under an inode and mtime that gopls may have cached. */
    LOOKALIKE
  }

  /** For each file that comes or goes, gopls walks all that it knows. */
  private static final int MAX_ADDED_OR_DELETED = 300;

  /** gopls runs the go command once for each new package. */
  private static final int MAX_NEW_PACKAGES = 16;

  private final Map<Path, ConstrainedFile> arrivals = new LinkedHashMap<>();
  private final Set<Path> reshapedFolders = new HashSet<>();
  private final Set<Path> embeddingFolders = new LinkedHashSet<>();
  private final Map<Path, Kind> files = new LinkedHashMap<>();
  private final Set<Effect> effects = EnumSet.noneOf(Effect.class);

  void add(Path path, Kind kind) {
    files.merge(path, kind, (old, now) -> old == Kind.CREATED && now == Kind.CHANGED ? old : now);
    if (kind == Kind.DELETED) {
      arrivals.remove(path);
    }
  }

  /** Notes a file that has come into a package. {@code reshapes} if that package may be new. */
  void addArrival(ConstrainedFile file, boolean reshapes) {
    arrivals.put(file.path, file);
    if (reshapes) {
      reshapedFolders.add(requireNonNull(file.path.getParent()));
    }
  }

  void addEmbedding(Path folder) {
    embeddingFolders.add(folder);
    effects.add(Effect.METADATA);
    effects.add(Effect.EMBEDS);
  }

  void add(Effect effect) {
    effects.add(effect);
  }

  public void addAll(Changes later) {
    later.files.forEach(this::add);
    effects.addAll(later.effects);
    arrivals.putAll(later.arrivals);
    reshapedFolders.addAll(later.reshapedFolders);
    embeddingFolders.addAll(later.embeddingFolders);
  }

  public Map<Path, Kind> files() {
    return Collections.unmodifiableMap(files);
  }

  /** The files that have come into the workspace's packages, in some build or other. */
  public List<ConstrainedFile> arrivals() {
    return List.copyOf(arrivals.values());
  }

  /** The folders of the packages behind {@link Effect#EMBEDS}. */
  public Set<Path> embeddingFolders() {
    return Collections.unmodifiableSet(embeddingFolders);
  }

  /** Whether a new load would cost less than having gopls follow them. */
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
