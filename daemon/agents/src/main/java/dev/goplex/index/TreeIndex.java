package dev.goplex.index;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.loop.Internal;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.TestFirst;
import dev.goplex.watch.GoHeader;
import dev.goplex.watch.ImportOrder;
import dev.goplex.watch.TreeFiles;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One version of the files that a workspace reads from this disk, in all builds. It is immutable,
 * and any thread may use it.
 */
@Internal
public final class TreeIndex {
  public final Path root;
  public final TreeFiles layout;

  private final Map<Path, FileSummary> goFiles;
  private final Map<Path, Long> otherFiles;
  private final Map<Path, List<Path>> byFolder = new TreeMap<>();
  private final Map<String, List<Path>> foldersByImport = new ConcurrentHashMap<>();
  private final Map<Path, Set<Path>> importingFiles = new HashMap<>();
  private final Map<Path, Set<Path>> dependents = new ConcurrentHashMap<>();

  TreeIndex(
      Path root, TreeFiles layout, Map<Path, FileSummary> goFiles, Map<Path, Long> otherFiles) {
    this.root = root;
    this.layout = layout;
    this.goFiles = goFiles;
    this.otherFiles = otherFiles;
    goFiles.forEach(
        (file, summary) -> {
          byFolder.computeIfAbsent(folderOf(file), first -> new ArrayList<>()).add(file);
          summary.imports.forEach(
              one ->
                  foldersOf(one.path())
                      .forEach(
                          folder ->
                              importingFiles
                                  .computeIfAbsent(folder, first -> new TreeSet<>())
                                  .add(file)));
        });
    byFolder.values().forEach(Collections::sort);
  }

  public static Path folderOf(Path file) {
    return requireNonNull(file.getParent());
  }

  public Set<Path> goFiles() {
    return Collections.unmodifiableSet(goFiles.keySet());
  }

  /** The hash of each C, assembly and module file, and of each vendored one. */
  public Map<Path, Long> otherFiles() {
    return Collections.unmodifiableMap(otherFiles);
  }

  public Optional<FileSummary> find(Path file) {
    return Optional.ofNullable(goFiles.get(file));
  }

  public FileSummary get(Path file) {
    return requireNonNull(goFiles.get(file));
  }

  public ConstrainedFile constraintsOf(Path file) {
    return get(file).header.describe(file);
  }

  /** The folders that hold Go files, sorted. */
  public Set<Path> folders() {
    return Collections.unmodifiableSet(byFolder.keySet());
  }

  /** A folder's Go files, sorted. */
  public List<Path> filesIn(Path folder) {
    return Collections.unmodifiableList(byFolder.getOrDefault(folder, List.of()));
  }

  public Stream<Declared> declaredIn(Path file) {
    return find(file).stream()
        .flatMap(summary -> summary.units.stream())
        .map(unit -> new Declared(file, unit));
  }

  /** The local folders that an import may lead to, whether they exist or not. */
  public List<Path> foldersOf(String importPath) {
    return foldersByImport.computeIfAbsent(importPath, path -> layout.foldersOf(path).toList());
  }

  /** The local folders that a file imports. */
  public Stream<Path> importsOf(Path file) {
    return get(file).imports.stream().flatMap(one -> foldersOf(one.path()).stream());
  }

  /** The order of the packages in the build whose files {@code built} accepts. */
  public ImportOrder importOrder(Predicate<Path> built) {
    return new ImportOrder(
        folders(),
        folder -> {
          Map<Path, GoHeader> headers = new LinkedHashMap<>();
          filesIn(folder).stream()
              .filter(built)
              .forEach(file -> headers.put(file, get(file).header));
          return headers;
        },
        this::foldersOf);
  }

  /** The files that import a folder's package. */
  public Set<Path> importersOf(Path folder) {
    return Collections.unmodifiableSet(importingFiles.getOrDefault(folder, Set.of()));
  }

  /** A folder, and those whose packages or tests are built with its package. */
  public Set<Path> dependentsOf(Path folder) {
    return dependents.computeIfAbsent(
        folder,
        first -> {
          Set<Path> reached = new HashSet<>(Set.of(folder));
          Set<Path> followed = new HashSet<>(reached);
          for (Deque<Path> pending = new ArrayDeque<>(reached); !pending.isEmpty(); ) {
            for (Path file : importersOf(pending.remove())) {
              reached.add(folderOf(file));
              if (!TestFirst.isTest(file) && followed.add(folderOf(file))) {
                pending.add(folderOf(file));
              }
            }
          }
          return Collections.unmodifiableSet(reached);
        });
  }

  /** The declarations that may use a name, anywhere in their text. */
  public Stream<Declared> usersOf(Name name) {
    return usersOf(name, Unit::uses);
  }

  /** The declarations that may use a name in one part of their text. */
  public Stream<Declared> usersOf(Name name, Function<Unit, Names> part) {
    if (name.isUnusable()) {
      return Stream.of();
    }
    String text = name.text();
    if (name.member()) {
      return (name.isExported() ? dependentsOf(name.folder()) : Set.of(name.folder()))
          .stream()
              .flatMap(folder -> filesIn(folder).stream())
              .flatMap(file -> matching(file, part, uses -> uses.has(text)));
    }
    Stream<Declared> beside =
        filesIn(name.folder()).stream()
            .flatMap(file -> matching(file, part, uses -> uses.hasBare(text)));
    return !name.isExported()
        ? beside
        : Stream.concat(
            beside,
            importersOf(name.folder()).stream()
                .filter(file -> get(file).uses.has(text))
                .flatMap(
                    file ->
                        qualifiers(file, name.folder())
                            .flatMap(
                                qualifier ->
                                    matching(
                                        file,
                                        part,
                                        uses ->
                                            qualifier.equals(".")
                                                ? uses.hasBare(text)
                                                : uses.hasSelected(text)
                                                    && uses.hasBare(qualifier)))));
  }

  /** The names by which a file may refer to a folder's package; a dot for a dot import. */
  public Stream<String> qualifiers(Path file, Path folder) {
    return get(file).imports.stream()
        .filter(one -> foldersOf(one.path()).contains(folder))
        .flatMap(
            one ->
                !one.alias().isEmpty()
                    ? Stream.of(one.alias())
                    : Stream.concat(
                        Stream.of(ImportList.guessName(one.path())),
                        filesIn(folder).stream().map(other -> get(other).header.packageName())))
        .distinct();
  }

  /** The hash of the module files and of the vendored code. It is equal for equal worktrees. */
  public long dependencies() {
    return otherFiles.entrySet().stream()
        .filter(
            file ->
                TreeFiles.isModuleFile(file.getKey()) || !layout.isLocal(folderOf(file.getKey())))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  /** This version without some files. */
  public TreeIndex without(Set<Path> files) {
    if (files.isEmpty()) {
      return this;
    }
    Map<Path, FileSummary> kept = new HashMap<>(goFiles);
    kept.keySet().removeAll(files);
    return new TreeIndex(root, layout, kept, otherFiles);
  }

  /** This version, as if it lay where another does. */
  public TreeIndex inPlaceOf(TreeIndex other) {
    return root.equals(other.root)
        ? this
        : new TreeIndex(other.root, other.layout, moved(goFiles, other), moved(otherFiles, other));
  }

  /** The path that a file of this tree would have in another. */
  public Path counterpart(Path file, TreeIndex other) {
    return other.root.resolve(root.relativize(file)).normalize();
  }

  private <T> Map<Path, T> moved(Map<Path, T> files, TreeIndex other) {
    return files.entrySet().stream()
        .collect(toMap(file -> counterpart(file.getKey(), other), Map.Entry::getValue));
  }

  private Stream<Declared> matching(Path file, Function<Unit, Names> part, Predicate<Names> test) {
    return test.test(get(file).uses)
        ? declaredIn(file).filter(declared -> test.test(part.apply(declared.unit())))
        : Stream.of();
  }
}
