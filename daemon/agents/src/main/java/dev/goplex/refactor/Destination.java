package dev.goplex.refactor;

import static java.util.Objects.requireNonNull;

import dev.goplex.builds.Port;
import dev.goplex.loop.Failure;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.Modules;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.PackageFinder;
import dev.goplex.symbols.Source;
import dev.goplex.syntax.Generated;
import dev.goplex.syntax.Span;
import dev.goplex.watch.GoHeader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The package that declarations move to, and the file there for those of each old file. */
final class Destination {
  final Path folder;
  final String importPath;

  private final Codebase codebase;
  private final Draft draft;
  private final Source home;
  private final String packageName;
  private final String mainFile;
  private final boolean fileWasNamed;
  private final Map<Path, Source> firstSources = new HashMap<>();

  /** {@code home} is the file of the first declaration, and {@code name} its name. */
  Destination(Codebase codebase, Draft draft, Source home, String name, Path to) {
    this.codebase = codebase;
    this.draft = draft;
    this.home = home;
    fileWasNamed = to.toString().endsWith(".go");
    folder = fileWasNamed ? requireNonNull(to.getParent()) : to;
    importPath = importPathOf(codebase, folder);
    packageName = draft.packageIn(folder).orElseGet(() -> nameFor(importPath));
    draft.declarePackage(importPath, packageName);
    mainFile =
        fileWasNamed
            ? String.valueOf(to.getFileName())
            : inEveryBuild(home)
                ? name.replace("_", "").toLowerCase(Locale.ROOT) + ".go"
                : String.valueOf(home.path().getFileName());
    if (!fileWasNamed && folder.equals(codebase.sources.real(home.path()).getParent())) {
      throw new Failure(name + " is in that package already; name a file to move it within");
    }
  }

  /** The import path of a real folder that a package can be moved to. */
  static String importPathOf(Codebase codebase, Path folder) {
    return ImportPaths.of(folder)
        .filter(
            path ->
                folder.startsWith(codebase.modules.top())
                    && !Modules.isDependency(folder)
                    && !folder.toFile().isFile()
                    && PackageFinder.isImportPath(path))
        .orElseThrow(
            () -> new Failure(folder + " is no place for a package of this repository's modules"));
  }

  /** The name that a new package gets. */
  static String nameFor(String importPath) {
    String plain = importPath.replaceFirst("/v\\d+$", "");
    String name =
        plain
            .substring(plain.lastIndexOf('/') + 1)
            .replaceFirst("^go-", "")
            .replaceAll("[^\\p{L}\\p{N}_]", "");
    if (name.isEmpty() || Character.isDigit(name.charAt(0))) {
      throw new Failure("\"" + name + "\" is no name for a package");
    }
    return name;
  }

  static boolean inSameBuilds(Source one, Source other) {
    return buildsOf(one).equals(buildsOf(other));
  }

  /**
   * Code keeps its builds: that of a test or of some systems goes to a file that is named and
   * constrained like its old one.
   */
  Draft.GoDraft fileFor(Source source) {
    boolean main = inSameBuilds(source, home);
    String name = main ? mainFile : String.valueOf(source.path().getFileName());
    for (int attempt = 1; ; attempt++) {
      Path file =
          folder.resolve(attempt == 1 ? name : name.replaceFirst("^[^_.]*", "$0" + attempt));
      Source existing =
          file.toFile().exists()
              ? codebase.sources.get(file)
              : firstSources.computeIfAbsent(file, first -> source);
      if ((main && fileWasNamed)
          || (inSameBuilds(existing, source)
              && !(file.toFile().exists() && Generated.is(existing.text())))) {
        return file.toFile().exists()
            ? draft.of(existing)
            : draft.ofNew(file, withPortOf(source, file, heading(source)));
      }
    }
  }

  /** Adds what the old file's name says of its builds, if the new file's name says nothing. */
  private static String withPortOf(Source source, Path file, String heading) {
    String port = String.join(" && ", Port.namedBy(String.valueOf(source.path().getFileName())));
    if (port.isEmpty() || Port.isNamedIn(String.valueOf(file.getFileName()))) {
      return heading;
    }
    Matcher old = Pattern.compile("(?m)^//go:build (.*)\n(// \\+build .*\n)*").matcher(heading);
    return old.find()
        ? old.replaceFirst("//go:build " + port + " && ($1)\n")
        : "//go:build " + port + "\n\n" + heading;
  }

  /** The licence and the constraints of an old file, and the new package's clause. */
  private String heading(Source source) {
    Span clause = source.file().packageClause();
    String before =
        source
            .text()
            .substring(
                0,
                source
                    .lines()
                    .start(
                        source.lines().lineOf(clause.start()) - (int) clause.doc().lines().count()))
            .replace("\r\n", "\n");
    String constraint = source.file().constraint();
    boolean usable =
        !Generated.is(source.text()) && before.contains(constraint.lines().findFirst().orElse(""));
    return (usable ? before : constraint.isEmpty() ? "" : constraint + "\n\n")
        + "package "
        + packageName
        + (source.isTest() && source.file().packageName().endsWith("_test") ? "_test\n" : "\n");
  }

  private static boolean inEveryBuild(Source source) {
    return !source.isTest()
        && GoHeader.parse(source.text()).describe(source.path()).isInEveryBuild();
  }

  private static List<Object> buildsOf(Source source) {
    return List.of(
        source.file().constraint(),
        Port.namedBy(String.valueOf(source.path().getFileName())),
        source.isTest(),
        source.file().packageName().endsWith("_test"));
  }
}
