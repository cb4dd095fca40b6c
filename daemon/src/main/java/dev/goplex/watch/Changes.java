package dev.goplex.watch;

import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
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
    /** Told of the files, gopls would still differ from a new one: it misses new packages, say. */
    LAYOUT,
    /** gopls ignores the change altogether, or cannot see it with the go command's index on. */
    UNSEEN,
    /** A file has new content under an inode and mtime that gopls may have cached. */
    LOOKALIKE
  }

  private final Map<Path, Kind> files = new LinkedHashMap<>();
  private final Set<Effect> effects = EnumSet.noneOf(Effect.class);

  void add(Path path, Kind kind) {
    files.merge(path, kind, (old, now) -> old == Kind.CREATED && now == Kind.CHANGED ? old : now);
  }

  void add(Effect effect) {
    effects.add(effect);
  }

  public void addAll(Changes later) {
    later.files.forEach(this::add);
    effects.addAll(later.effects);
  }

  public Map<Path, Kind> files() {
    return Collections.unmodifiableMap(files);
  }

  public boolean has(Effect effect) {
    return effects.contains(effect);
  }

  public boolean isEmpty() {
    return files.isEmpty() && effects.isEmpty();
  }
}
