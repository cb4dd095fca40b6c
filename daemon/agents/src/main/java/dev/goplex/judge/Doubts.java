package dev.goplex.judge;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.index.Construct;
import dev.goplex.index.TreeIndex;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.syntax.TestFirst;
import dev.goplex.watch.TreeFiles;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the packages of a build that the type checker's word is not enough for. */
final class Doubts {
  private static final Pattern BEFORE_EMBED = Pattern.compile("(?m)^\\s*go\\s+1\\.(\\d|1[0-5])\\b");

  private final Version version;
  private final TreeIndex index;
  private final Map<Path, List<Path>> otherFiles;
  private final Set<Path> inCycles;
  private final Map<String, Long> spellings;

  Doubts(Version version) {
    this.version = version;
    index = version.index();
    otherFiles =
        index.otherFiles().keySet().stream()
            .filter(
                file ->
                    !TreeFiles.isModuleFile(file) && !file.toString().matches(".*\\.h(h|pp|xx)?"))
            .collect(groupingBy(TreeIndex::folderOf));
    inCycles =
        index.importOrder(version.built()).cycles().stream().flatMap(List::stream).collect(toSet());
    spellings = index.folders().stream().collect(groupingBy(Doubts::folded, counting()));
  }

  /** Whether a package's own files hold something that only the real tools judge. */
  boolean ofOwnFiles(Path folder) {
    List<Path> files = version.filesIn(folder);
    List<Path> tests =
        index.layout.isMatched(folder)
            ? files.stream().filter(TestFirst::isTest).toList()
            : List.of();
    return version.has(folder, Construct.DOUBTFUL)
        || hasForeignCode(folder)
        || tests.stream().anyMatch(file -> index.get(file).constructs.contains(Construct.ODD_TEST))
        || tests.stream().filter(file -> index.get(file).declares("TestMain")).count() > 1
        || index.filesIn(folder).stream()
            .anyMatch(
                file ->
                    !version.built().test(file)
                        && index.get(file).constructs.contains(Construct.ODD_CONSTRAINT))
        || version.has(folder, Construct.ODD_CONSTRAINT)
        || (version.has(folder, Construct.EMBED) && isTooOldToEmbed(folder));
  }

  /**
   * Whether its place among the packages is in doubt. gopls does not look at that again when only
   * another package changes.
   */
  boolean ofImports(Path folder) {
    return inCycles.contains(folder)
        || spellings.getOrDefault(folded(folder), 1L) > 1
        || version.filesIn(folder).stream()
            .flatMap(index::importsOf)
            .anyMatch(imported -> !imported.equals(folder) && isProgram(imported));
  }

  boolean needsLinking(Path folder) {
    return version.has(folder, Construct.LINKED) || hasForeignCode(folder);
  }

  /**
   * The linker's error for a program without its function, unless other code than Go could supply
   * that.
   */
  Optional<CompileError> missingMain(Path folder) {
    List<Path> sources = sourcesIn(folder);
    return isProgram(folder)
            && index.layout.isMatched(folder)
            && sources.stream()
                .noneMatch(
                    file ->
                        index.get(file).declares("main")
                            || version.text(file).orElse("").contains(" main.main"))
            && otherFiles.getOrDefault(folder, List.of()).stream()
                .noneMatch(file -> version.text(file).orElse("").contains("·main("))
        ? Optional.of(
            version.atPackageName(
                sources.get(0), "function main is undeclared in the main package"))
        : Optional.empty();
  }

  private boolean hasForeignCode(Path folder) {
    return otherFiles.getOrDefault(folder, List.of()).stream()
        .map(file -> new ConstrainedFile(file, "", "", false))
        .anyMatch(
            file ->
                file.isInEveryBuild()
                    || version.codebase().sessions.builds.of(version.key()).includes(file));
  }

  private boolean isProgram(Path folder) {
    List<Path> sources = sourcesIn(folder);
    return !sources.isEmpty()
        && sources.stream().allMatch(file -> index.get(file).header.packageName().equals("main"));
  }

  private List<Path> sourcesIn(Path folder) {
    return version.filesIn(folder).stream().filter(file -> !TestFirst.isTest(file)).toList();
  }

  private boolean isTooOldToEmbed(Path folder) {
    Path module = WorkspaceFinder.nearest(folder, "go.mod");
    return module != null
        && BEFORE_EMBED.matcher(version.text(module.resolve("go.mod")).orElse("")).find();
  }

  private static String folded(Path path) {
    return path.toString().toLowerCase(Locale.ROOT);
  }
}
