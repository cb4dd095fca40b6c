package dev.goplex.gotools;

import dev.goplex.loop.Failure;
import dev.goplex.modules.ModuleText;
import dev.goplex.modules.Modules;
import dev.goplex.session.GoPackage;
import dev.goplex.symbols.PackageFinder;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.TestFirst;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * {@code go_outline}. It only parses the files, so it also shows files that are outside the build.
 */
final class Outline {
  static final GoTool TOOL =
      new GoTool(
          "go_outline",
          "List the declarations of a Go file or package, with signatures and lines but no bodies.",
          GoTool.Kind.UNCACHED,
          Outline::run,
          Parameter.text("path", "a file, a folder or an import path"),
          Parameter.flag("exported", "only the API"));

  private Outline() {}

  private static void run(Call call) {
    Path path = Path.of(call.text("path"));
    if (!path.toFile().exists()
        && PackageFinder.isImportPath(call.written("path"))
        && !path.toString().endsWith(".go")) {
      outlinePackage(call, call.written("path"));
      return;
    }
    if (!path.toFile().exists()) {
      throw new Failure(call.program.name(path) + " does not exist");
    }
    if (!path.toFile().isDirectory()) {
      outline(call, call.source("path"), call.program::where, true);
      return;
    }
    List<Path> files =
        ModuleText.goFilesIn(path)
            .sorted(
                Comparator.comparing(TestFirst::isTest).thenComparing(Comparator.naturalOrder()))
            .toList();
    if (files.isEmpty()) {
      throw new Failure(path + " holds no Go files");
    }
    files.stream()
        .filter(file -> !call.flag("exported") || !TestFirst.isTest(file))
        .forEach(file -> outline(call, call.program.source(file), call.program::where, true));
  }

  /**
   * Outlines a package, and names each file only once. A dependency's file is named by its import
   * path, which is far shorter than its folder.
   */
  private static void outlinePackage(Call call, String importPath) {
    GoPackage known = PackageFinder.find(call.program.codebase, importPath).known();
    call.report.add("package " + known.name() + "  " + known.path() + "  in " + known.folder());
    for (String name : known.sources().stream().sorted().toList()) {
      Source source = call.program.source(known.folder().resolve(name));
      if (source.file().declarations().stream()
          .anyMatch(one -> !call.flag("exported") || isInApi(one))) {
        call.report.add(
            Modules.isDependency(known.folder())
                ? known.path() + "/" + name
                : call.program.name(source.path()));
        outline(call, source, place -> "  " + place.line(), false);
      }
    }
  }

  private static boolean isInApi(Declaration declaration) {
    return declaration.isExported()
        && (declaration.owner().isEmpty()
            || Character.isUpperCase(declaration.owner().codePointAt(0)));
  }

  private static void outline(
      Call call, Source source, Function<Place, String> where, boolean withClause) {
    GoFile file = source.file();
    if (withClause) {
      call.report.add(
          (where.apply(new Place(source, file.packageClause().start()))
                  + ": package "
                  + file.packageName()
                  + "  "
                  + file.constraint())
              .strip());
    }
    boolean all = !call.flag("exported");
    Set<Span> shown = new HashSet<>();
    for (Declaration declaration : file.declarations()) {
      if (!all && !isInApi(declaration)) {
        continue;
      }
      if (shown.add(declaration.whole())) {
        call.report.add(
            where.apply(new Symbol(source, declaration).place()) + ": " + declaration.signature());
      }
      if (declaration.kind() == Declaration.Kind.TYPE && declaration.type().at(0).is("interface")) {
        Members.of("", declaration.type()).stream()
            .filter(
                member -> all || member.isExported() || member.kind() == Declaration.Kind.EMBEDDED)
            .forEach(
                member ->
                    call.report.add(
                        where.apply(new Symbol(source, member).place())
                            + ":   "
                            + member.whole().line()));
      }
    }
  }
}
