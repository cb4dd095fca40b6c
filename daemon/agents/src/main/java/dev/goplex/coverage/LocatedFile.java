package dev.goplex.coverage;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A file, with the session that answers for it. The path is spelled as that session's go command
 * spells it.
 */
record LocatedFile(SessionKey key, Path file) {
  /**
   * The session for a call's path: that of its module, in a build that includes it if there is one.
   */
  static LocatedFile of(Codebase codebase, Route route, Path path) {
    SessionKey key = codebase.keyForFile(path);
    Path file =
        key.equals(route.key()) ? path : key.workspace().spelled(codebase.sources.real(path));
    Optional<ConstrainedFile> excluded =
        isGoFile(file) ? codebase.excluded(key, file) : Optional.empty();
    if (excluded.isEmpty() || excluded.get().isStandalone()) {
      return new LocatedFile(key, file);
    }
    Optional<SessionKey> variant = codebase.variantFor(key, file);
    if (variant.isEmpty()) {
      codebase.notes.add(
          codebase.sources.name(file)
              + " is in no build that this go command can make, so it was read on its own.");
    }
    return new LocatedFile(variant.orElse(key), file);
  }

  static boolean isGoFile(Path path) {
    return path.toString().endsWith(".go") && path.toFile().isFile();
  }
}
