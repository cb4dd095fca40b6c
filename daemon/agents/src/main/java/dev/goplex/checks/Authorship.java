package dev.goplex.checks;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.goplex.index.Difference;
import dev.goplex.index.Name;
import dev.goplex.index.TreeIndex;
import dev.goplex.index.Unit;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Knows for one work tree who changed which file, and which changes each error came with. Every
 * hook shows it the tree, one at a time. A hook comes after its edit, so another's hook may see a
 * change first.
 */
final class Authorship {
  private static final int MAX_CHANGES = 5000;
  private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  /** Whose error it is, as one listener must see it. */
  enum Owner {
    LISTENER,
    OTHERS,
    UNKNOWN
  }

  /** A file as it differs between two looks at the tree. */
  private static final class Change {
    final Path file;

    /** The look that is sure to have its errors. */
    final long look;

    /** Whether the tree was not known before, so that the file may be as it has long been. */
    final boolean assumed;

    final Set<String> names = new HashSet<>();
    final Set<String> declarations = new HashSet<>();
    final Set<Object> authors = new HashSet<>();

    /** Whether a hook has named the file as the one that its tool edited. */
    boolean named;

    /** Whether the file has changed again since. */
    boolean superseded;

    Change(Path file, long look, boolean assumed) {
      this.file = file;
      this.look = look;
      this.assumed = assumed;
    }
  }

  private final Map<Workspace, TreeIndex> lastSeen = new HashMap<>();
  private final Deque<Change> changes = new ArrayDeque<>();
  private final Map<Object, Long> lastLooks = new HashMap<>();
  private List<KnownError> errors = List.of();
  private List<List<Change>> causes = List.of();
  private long look;

  /**
   * Notes the tree as it is now.
   *
   * @param late the files that changed during the check, so that their errors may show only next
   *     time
   * @param known the same errors as {@code findings}
   */
  void see(
      Map<Workspace, TreeIndex> trees,
      Set<Path> late,
      List<Finding> findings,
      List<KnownError> known) {
    look++;
    Map<Path, Change> fresh = new LinkedHashMap<>();
    trees.forEach(
        (workspace, now) -> {
          TreeIndex before = lastSeen.put(workspace, now);
          Difference difference =
              new Difference(before == null ? now.without(now.goFiles()) : before, now);
          difference.files.forEach(
              file ->
                  fresh.putIfAbsent(
                      file,
                      late.contains(file)
                          ? new Change(file, look + 1, false)
                          : new Change(file, look, before == null)));
          for (Difference.Change one :
              findings.isEmpty() && late.isEmpty()
                  ? List.<Difference.Change>of()
                  : difference.changes) {
            Change change = requireNonNull(fresh.get(one.any().file()));
            Stream.concat(one.names(), one.ofHead() ? Stream.of(Name.of(one.any())) : Stream.of())
                .filter(name -> !name.isUnusable())
                .forEach(name -> change.names.add(name.text()));
            change.declarations.add(one.any().unit().fullName());
          }
        });
    List<Change> suspects =
        Stream.concat(
                changes.stream().filter(change -> change.look == look), fresh.values().stream())
            .toList();
    int[] matches = KnownError.match(known, errors);
    List<List<Change>> earlier = causes;
    causes =
        IntStream.range(0, matches.length)
            .mapToObj(
                i ->
                    matches[i] >= 0
                        ? earlier.get(matches[i])
                        : causesOf(findings.get(i), suspects, trees.values()))
            .toList();
    errors = known;
    // Only a change that has caused an error, or that is the latest of its file, can still matter.
    Set<Change> blamed = causes.stream().flatMap(List::stream).collect(toSet());
    changes.forEach(change -> change.superseded |= fresh.containsKey(change.file));
    changes.removeIf(change -> change.superseded && !blamed.contains(change));
    fresh.values().stream()
        .filter(change -> !change.assumed || !findings.isEmpty())
        .forEach(changes::add);
    while (changes.size() > MAX_CHANGES) {
      changes.remove();
    }
  }

  /** A listener has made none of the changes so far. */
  void begin(Object listener) {
    lastLooks.put(listener, look);
  }

  /**
   * Makes a listener the author of changes since its last hook, and gives their files. With {@code
   * edited} it takes those files. After a command it takes what nobody has taken, and what the
   * command {@code mentions} unless an edit has.
   */
  Set<Path> claim(Object listener, Set<Path> edited, Set<String> mentions) {
    long since = lastLooks.getOrDefault(listener, 0L);
    Set<Path> files = new HashSet<>(edited);
    for (Change change : changes) {
      boolean isNew = change.look > since;
      if (change.superseded && (!isNew || !change.authors.isEmpty())) {
        continue;
      }
      if (edited.contains(change.file) && (isNew || change.authors.isEmpty())) {
        if (!change.named) {
          change.authors.clear();
        }
        // Another's hook has named it, so this edit has changed nothing or came in the same
        // instant.
        if (!change.named || change.look >= look) {
          change.authors.add(listener);
        }
        change.named = true;
      } else if (edited.isEmpty()
          && isNew
          && !change.named
          && ((change.authors.isEmpty() && !change.assumed)
              || mentions.contains(String.valueOf(change.file.getFileName())))) {
        change.authors.add(listener);
        files.add(change.file);
      }
    }
    if (lastLooks.size() > MAX_CHANGES) {
      lastLooks.clear();
    }
    lastLooks.put(listener, look);
    return files;
  }

  /** Whose the error at an index of the last {@link #see} is. */
  Owner ownerOf(int error, Object listener) {
    List<Change> of = causes.get(error);
    return of.stream().anyMatch(change -> change.authors.contains(listener))
        ? Owner.LISTENER
        : of.stream().allMatch(change -> change.assumed && change.authors.isEmpty())
            ? Owner.UNKNOWN
            : Owner.OTHERS;
  }

  /**
   * The changes that explain an error best: those in its declaration or to a name in it, else in
   * its file, its package or its imports.
   */
  private static List<Change> causesOf(
      Finding error, Collection<Change> suspects, Collection<TreeIndex> trees) {
    if (error.line() == 0) {
      return List.of();
    }
    Path folder = TreeIndex.folderOf(error.file());
    Set<String> words =
        WORD.matcher(error.code() + " " + error.message())
            .results()
            .map(MatchResult::group)
            .collect(toSet());
    String around =
        trees.stream()
            .flatMap(tree -> tree.find(error.file()).stream())
            .flatMap(file -> file.around(error.line()).stream())
            .findFirst()
            .map(Unit::fullName)
            .orElse("");
    Predicate<Change> reaches =
        change ->
            trees.stream()
                .anyMatch(
                    tree -> tree.dependentsOf(TreeIndex.folderOf(change.file)).contains(folder));
    Predicate<Change> inFile = change -> change.file.equals(error.file());
    Predicate<Change> inDeclaration = inFile.and(change -> change.declarations.contains(around));
    Predicate<Change> ofName =
        change -> words.stream().anyMatch(change.names::contains) && reaches.test(change);
    return Stream.of(
            inDeclaration.or(ofName),
            inFile,
            change -> folder.equals(change.file.getParent()),
            reaches,
            change -> true)
        .map(test -> suspects.stream().filter(test).toList())
        .filter(some -> !some.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
