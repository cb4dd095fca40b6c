package dev.goplex.judge;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import dev.goplex.index.TreeIndex;
import dev.goplex.loop.Internal;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.HeldLink;
import dev.goplex.session.Overlay;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.TestFirst;
import dev.goplex.watch.GoHeader;
import dev.goplex.watch.TreeFiles;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges versions of the tree that are not on disk in one build, on a load that no other call sees.
 * Close it before making another.
 */
@Internal
public final class Trial implements AutoCloseable {
  /**
   * How the errors of two versions differ.
   *
   * @param added the errors that the other version does not have
   * @param mends whether the other version has errors that this one does not
   */
  public record Comparison(List<CompileError> added, boolean mends) {}

  private final Codebase codebase;
  private final SessionKey key;
  private final TreeIndex disk;
  private final List<Overlay> versions;

  /** Null until gopls is needed. */
  private @Nullable HeldLink held;

  /** The files that gopls is shown in place of the disk's, spelled. */
  private final Set<Path> shown = new TreeSet<>();

  /** The files in which earlier versions had errors. */
  private final Set<Path> hadErrors = new HashSet<>();

  /** {@code versions} are all the overlays that it will be asked about, with real paths. */
  public Trial(Codebase codebase, SessionKey key, List<Overlay> versions) {
    this.codebase = codebase;
    this.key = key;
    this.versions = versions;
    disk = codebase.index(key);
  }

  private HeldLink link() {
    if (held != null) {
      return held;
    }
    // gopls never forgets a package, a file outside the build or an import cycle, so such a trial
    // gets a load that is thrown away.
    held = reshapes() ? codebase.sessions.ownLink(key) : codebase.sessions.trialLink(key);
    return held;
  }

  private boolean reshapes() {
    return versions.stream()
        .map(overlay -> Version.of(codebase, key, overlay))
        .anyMatch(
            version ->
                !version.index().importOrder(version.built()).cycles().isEmpty()
                    || version.overlay().texts().keySet().stream()
                        .anyMatch(
                            file ->
                                isOutsideBuild(version, file)
                                    || !placeOf(disk, file)
                                        .equals(placeOf(version.index(), file))));
  }

  /** Equal for the files that gopls loads together. */
  private static Object packageOf(Version version, Path file) {
    return version.built().test(file)
        ? List.of(
            TreeIndex.folderOf(file),
            version.index().get(file).header.packageName(),
            TestFirst.isTest(file))
        : file;
  }

  /** What decides the package and the builds of a file. */
  private static Optional<List<String>> placeOf(TreeIndex index, Path file) {
    return index.find(file).map(one -> List.of(one.header.packageName(), one.header.constraints()));
  }

  /**
   * The errors of a version, with spelled paths. In a build other than the client's only types are
   * checked.
   */
  public List<CompileError> errors(Overlay overlay) {
    Version version = Version.of(codebase, key, overlay);
    if (overlay.texts().keySet().stream().anyMatch(TreeFiles::isModuleFile)) {
      // gopls loads only the module files that are on disk.
      RealTools tools = new RealTools(version);
      tools.judge(List.copyOf(version.packages()));
      return Stream.concat(
              tools.byFolder.values().stream().flatMap(List::stream), tools.ofImports.stream())
          .distinct()
          .toList();
    }
    HeldLink link = link();
    List<Path> present = show(version);
    List<CompileError> errors =
        link.errors().stream()
            .filter(error -> !shown.contains(error.file()) || present.contains(error.file()))
            .toList();
    if (codebase.baseOf(key).equals(key) && GoEnv.driver(key.build().variables()) == null) {
      errors = Judge.ofTrial(version, disk, link, errors, hadErrors);
    } else if (!overlay.copies().isEmpty()) {
      // gopls cannot be shown the embedded files that move. The client's build has the go command's
      // word on them.
      errors = errors.stream().filter(error -> !error.message().startsWith("pattern ")).toList();
    }
    suspect(errors.stream().map(CompileError::file).toList());
    return errors;
  }

  /**
   * The findings of {@code go vet} in a version's changed files, of each kind that it has more of
   * than the disk. They are counted, since a rename changes their words.
   */
  List<CompileError> addedVetFindings(Overlay overlay) {
    Map<String, List<CompileError>> now = vetFindings(overlay);
    Map<String, List<CompileError>> before = now.isEmpty() ? Map.of() : vetFindings(Overlay.NONE);
    List<CompileError> added = new ArrayList<>();
    now.forEach(
        (analyzer, found) -> {
          List<CompileError> old = before.getOrDefault(analyzer, List.of());
          if (found.size() > old.size()) {
            List<CompileError> unlike =
                found.stream()
                    .filter(
                        one ->
                            old.stream().noneMatch(other -> other.message().equals(one.message())))
                    .toList();
            added.addAll(unlike.isEmpty() ? found : unlike);
          }
        });
    return added;
  }

  private Map<String, List<CompileError>> vetFindings(Overlay overlay) {
    Version version = Version.of(codebase, key, overlay);
    List<Path> files =
        show(version).stream()
            .filter(version.built())
            .filter(file -> version.index().layout.isMatched(TreeIndex.folderOf(file)))
            .toList();
    return Analyzers.in(version, link(), files).stream()
        .filter(finding -> Analyzers.OF_VET.contains(finding.analyzer()))
        .collect(
            groupingBy(
                Analyzers.Finding::analyzer,
                TreeMap::new,
                mapping(
                    finding -> finding.error().withMessage(finding.error().message() + " (go vet)"),
                    toList())));
  }

  /** Shows gopls a version, and gives the files of it that gopls does not take from the disk. */
  private List<Path> show(Version version) {
    HeldLink link = link();
    Predicate<Path> builtOnDisk = codebase.builtIn(key, disk);
    version.overlay().texts().keySet().stream()
        .filter(
            file ->
                version.built().test(file)
                    || builtOnDisk.test(file)
                    || isOutsideBuild(version, file))
        .forEach(shown::add);
    List<Path> present =
        shown.stream()
            .filter(file -> version.built().test(file) || isOutsideBuild(version, file))
            .toList();
    shown.forEach(
        file -> link.open(file, present.contains(file) ? version.text(file) : Optional.empty()));
    Set<Object> loaded = new HashSet<>();
    present.stream()
        .filter(file -> !builtOnDisk.test(file) && loaded.add(packageOf(version, file)))
        .forEach(file -> loadAfresh(version, file));
    return present;
  }

  /**
   * gopls may have listed a new package when only its first files were open. If the folder is not
   * on disk, it does not notice the others. A change of a first file's imports makes it list the
   * package again.
   */
  private void loadAfresh(Version version, Path file) {
    String text = version.text(file).orElse("");
    Span clause = GoFile.ofHeader(text).packageClause();
    if (!clause.isEmpty() && !TreeIndex.folderOf(file).toFile().isDirectory()) {
      link()
          .open(file, text.substring(0, clause.at(1).end()) + "; import _ \"goplex.invalid/none\"");
      link().open(file, text);
    }
    link().load(file);
  }

  /** Has later versions looked at in full in these files, even if they are as on disk. */
  public void suspect(Collection<Path> files) {
    hadErrors.addAll(files);
  }

  /**
   * Compares a version's errors with those of another. {@code origins} gives the path that a real
   * file has in the other.
   */
  public Comparison compare(
      Overlay other, Overlay overlay, List<CompileError> errors, UnaryOperator<Path> origins) {
    if (errors.isEmpty()) {
      return new Comparison(errors, false);
    }
    List<CompileError> old = errors(other);
    int[] matches =
        ErrorMatch.acrossEdit(traits(errors, overlay, origins), traits(old, other, file -> file));
    return new Comparison(
        IntStream.range(0, matches.length)
            .filter(i -> matches[i] < 0)
            .mapToObj(errors::get)
            .toList(),
        IntStream.of(matches).filter(match -> match >= 0).count() < old.size());
  }

  @Override
  public void close() {
    Optional.ofNullable(held).ifPresent(HeldLink::close);
  }

  private List<ErrorMatch.Traits> traits(
      List<CompileError> errors, Overlay overlay, UnaryOperator<Path> origins) {
    Map<Path, List<String>> lines = new HashMap<>();
    return errors.stream()
        .map(
            error -> {
              Path real = codebase.sources.real(error.file());
              List<String> all =
                  lines.computeIfAbsent(
                      real,
                      file ->
                          List.of(
                              overlay.text(file, codebase.snapshot).orElse("").split("\n", -1)));
              return new ErrorMatch.Traits(
                  origins.apply(real).toString(),
                  ErrorMatch.withoutPositions(error.message()),
                  error.line() <= all.size() ? all.get(error.line() - 1).strip() : "");
            })
        .toList();
  }

  /**
   * Whether the go command builds a file of the client's modules only when it is named, as in
   * {@code _examples}.
   */
  private boolean isOutsideBuild(Version version, Path file) {
    if (!file.toString().endsWith(".go")
        || !codebase.baseOf(key).equals(key)
        || (version.built().test(file) && disk.layout.isLocal(TreeIndex.folderOf(file)))
        || !key.workspace().spelledModules().contains(WorkspaceFinder.nearest(file, "go.mod"))
        || file.toString().contains(File.separator + "testdata" + File.separator)) {
      return false;
    }
    return version
        .text(file)
        .map(text -> GoHeader.parse(text).describe(file))
        .filter(
            one ->
                one.isStandalone()
                    || (!disk.layout.isLocal(TreeIndex.folderOf(file))
                        && codebase.sessions.builds.of(key).includes(one)))
        .isPresent();
  }
}
