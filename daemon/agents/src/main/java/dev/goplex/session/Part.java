package dev.goplex.session;

import static java.util.stream.Collectors.toUnmodifiableSet;

import dev.goplex.loop.Internal;
import dev.goplex.syntax.TestFirst;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The packages that a session loads, with all that they import.
 *
 * @param folders as the go command spells them; empty for all of the workspace's packages
 * @param tests whether their tests are loaded too
 */
@Internal
public record Part(Set<Path> folders, boolean tests) {
  public static final Part WHOLE = new Part(Set.of(), true);

  /** More folders would make a long command line, and save little. */
  private static final int MAX_FOLDERS = 100;

  /** The packages that hold these files. */
  public static Part holding(Collection<Path> files) {
    Set<Path> folders = files.stream().map(Path::getParent).collect(toUnmodifiableSet());
    return folders.size() > MAX_FOLDERS
        ? WHOLE
        : new Part(folders, files.stream().anyMatch(TestFirst::isTest));
  }

  public boolean isWhole() {
    return folders.isEmpty();
  }

  Part plus(Part other) {
    Set<Path> both =
        Stream.concat(folders.stream(), other.folders.stream()).collect(toUnmodifiableSet());
    return isWhole() || other.isWhole() || both.size() > MAX_FOLDERS
        ? WHOLE
        : new Part(both, tests || other.tests);
  }

  boolean covers(Part other) {
    return isWhole()
        || (!other.isWhole() && folders.containsAll(other.folders) && (tests || !other.tests));
  }
}
