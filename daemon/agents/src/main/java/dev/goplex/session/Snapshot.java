package dev.goplex.session;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;
import static java.util.stream.Collectors.toMap;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.state.Fingerprint;
import dev.goplex.syntax.NameUse;
import dev.goplex.watch.GoHeader;
import dev.goplex.workspace.RealPaths;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The text of the files as one attempt at a call sees it, and what the attempt depends on. A file
 * is read when it is first needed and then never again; {@link #outdatedBy} tells afterwards
 * whether gopls can have seen another text. Files that keep changing are <i>pinned</i> instead:
 * they are read together at the start, and gopls is shown that text. It blocks.
 */
@Internal
public final class Snapshot {
  /** A larger file is not read. */
  public static final int MAX_FILE_BYTES = 16 << 20;

  public static final int MAX_PINNED_FILES = 300;

  private static final Duration MAX_PINNING = Duration.ofSeconds(2);

  static final String TOO_LARGE = "is larger than the limit of 16 MB";

  /** A file as it was read. It has a text unless there is a {@code problem}. */
  private record Content(Optional<String> text, String problem, long hash, boolean validUtf8) {}

  private final FileBuffer buffer = new FileBuffer();

  /** By real path. */
  private final Map<Path, Content> pinned = new HashMap<>();

  private final Set<String> pinnedNames = new HashSet<>();
  private final Map<Path, Content> read = new HashMap<>();
  private final Map<Path, GoHeader> headers = new HashMap<>();
  private final Map<Object, Predicate<String>> wantedTexts = new HashMap<>();
  private boolean dependsOnAll;

  /** Reads files as they all were at one moment; false if they never hold still for that long. */
  boolean pin(Set<Path> files) {
    List<Path> real = files.stream().map(RealPaths::ofSource).distinct().toList();
    real.forEach(file -> pinnedNames.add(String.valueOf(file.getFileName())));
    long end = System.nanoTime() + MAX_PINNING.toNanos();
    do {
      List<String> stamps = real.stream().map(Fingerprint::ofFile).toList();
      real.forEach(file -> pinned.put(file, fromDisk(file)));
      if (real.stream().allMatch(file -> isOnDisk(file, requireNonNull(pinned.get(file))))
          && stamps.equals(real.stream().map(Fingerprint::ofFile).toList())) {
        return true;
      }
    } while (System.nanoTime() - end < 0);
    return false;
  }

  /** The pinned files, by real path. */
  public Overlay pinned() {
    return new Overlay(
        pinned.entrySet().stream()
            .collect(toMap(Map.Entry::getKey, file -> file.getValue().text())));
  }

  boolean isPinned(Path file) {
    return pinnedContent(file) != null;
  }

  /**
   * A file's text, on which the answer now depends.
   *
   * @param name how an error calls the file
   */
  public String require(Path file, String name) {
    Content content = read.computeIfAbsent(file, this::current);
    return content.text.orElseThrow(() -> new Failure(name + " " + content.problem));
  }

  /** Whether writing a file's text back would leave the file as it is. */
  public boolean isValidUtf8(Path file) {
    return read.computeIfAbsent(file, this::current).validUtf8;
  }

  /** As {@link #require}, but empty for a file that cannot be read. */
  public Optional<String> text(Path file) {
    return read.computeIfAbsent(file, this::current).text();
  }

  /**
   * Whether a file's text passes a test. If it does, the answer depends on it. One that is too
   * large does.
   */
  public boolean passes(Path file, Predicate<String> test) {
    return passes(file, known(file), test);
  }

  /** As {@link #passes}, for a file that has a word. It is far cheaper for those that lack it. */
  public boolean passes(Path file, Set<String> words, Predicate<String> test) {
    if (read.containsKey(file) || isPinned(file)) {
      return passes(file, text -> words.stream().anyMatch(text::contains) && test.test(text));
    }
    String problem = buffer.read(file);
    return (!problem.isEmpty() || words.stream().anyMatch(buffer::contains))
        && passes(file, fromBuffer(problem), test);
  }

  private boolean passes(Path file, Content content, Predicate<String> test) {
    boolean passes = content.text().map(test::test).orElse(content.problem.equals(TOO_LARGE));
    if (passes) {
      read.put(file, content);
    }
    return passes;
  }

  private Content known(Path file) {
    return requireNonNullElseGet(read.get(file), () -> current(file));
  }

  /** A file's header. The answer depends on that, and not on the rest of the file. */
  public GoHeader header(Path file) {
    return headers.computeIfAbsent(file, first -> headerOf(known(file)));
  }

  /** The answer depends on every file that comes to use one of these names. */
  public void dependOnUses(Set<String> names) {
    wantedTexts.put(names, text -> NameUse.isIn(text, names));
  }

  /**
   * The answer depends on every file whose text comes to pass a test. Equal keys mean equal tests.
   */
  public void dependOnTexts(Object key, Predicate<String> test) {
    wantedTexts.put(key, test);
  }

  /** The answer depends on every file that is not pinned, and on those that come or go. */
  public void dependOnAll() {
    dependsOnAll = true;
  }

  /**
   * The files that make the answer unsound, given the unpinned ones that the watchers saw change
   * since the attempt began.
   */
  Set<Path> outdatedBy(Set<Path> changed) {
    Set<Path> outdated = new TreeSet<>();
    // A file may have been read before its watcher began, or have none.
    read.forEach(
        (file, content) -> {
          if (!isPinned(file) && !isOnDisk(file, content)) {
            outdated.add(file);
          }
        });
    for (Path file : changed) {
      if (matters(file)) {
        outdated.add(file);
      }
    }
    return outdated;
  }

  private boolean matters(Path changed) {
    if (dependsOnAll
        || !changed.toString().endsWith(".go")
        || spellingsIn(read.keySet(), changed).findAny().isPresent()) {
      return true;
    }
    Content now = fromDisk(changed);
    return spellingsIn(headers.keySet(), changed)
            .anyMatch(file -> !headerOf(now).equals(headers.get(file)))
        || now.text()
            .filter(text -> wantedTexts.values().stream().anyMatch(test -> test.test(text)))
            .isPresent();
  }

  private static Stream<Path> spellingsIn(Set<Path> files, Path file) {
    return files.stream()
        .filter(one -> Objects.equals(one.getFileName(), file.getFileName()))
        .filter(one -> RealPaths.ofSource(one).equals(RealPaths.ofSource(file)));
  }

  private static GoHeader headerOf(Content content) {
    return GoHeader.parse(content.text().orElse(""));
  }

  private Content current(Path file) {
    return requireNonNullElseGet(pinnedContent(file), () -> fromDisk(file));
  }

  private @Nullable Content pinnedContent(Path file) {
    return pinnedNames.contains(String.valueOf(file.getFileName()))
        ? pinned.get(RealPaths.ofSource(file))
        : null;
  }

  private boolean isOnDisk(Path file, Content content) {
    return buffer.read(file).equals(content.problem) && buffer.hash() == content.hash;
  }

  private Content fromDisk(Path file) {
    return fromBuffer(buffer.read(file));
  }

  private Content fromBuffer(String problem) {
    Optional<String> text = problem.isEmpty() ? Optional.of(buffer.text()) : Optional.empty();
    return new Content(text, problem, buffer.hash(), text.filter(buffer::isEncodingOf).isPresent());
  }
}
