package dev.goplex.gotools;

import dev.goplex.loop.Failure;
import dev.goplex.modules.ModuleText;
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

/** {@code go_outline}. It reads the files alone, so it also shows those outside the build. */
final class Outline {
  static final GoTool TOOL =
      new GoTool(
          "go_outline",
          "List the declarations of a Go file or package folder, with signatures and lines but no bodies.",
          GoTool.Kind.UNCACHED,
          Outline::run,
          Parameter.text("path", "a Go file or a package's folder"));

  private Outline() {}

  private static void run(Call call) {
    Path path = Path.of(call.text("path"));
    if (!path.toFile().exists()) {
      throw new Failure(call.program.name(path) + " does not exist");
    }
    if (!path.toFile().isDirectory()) {
      outline(call, call.source("path"));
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
    files.forEach(file -> outline(call, call.program.source(file)));
  }

  private static void outline(Call call, Source source) {
    GoFile file = source.file();
    Place clause = new Place(source, file.packageClause().start());
    call.report.add(
        (call.program.where(clause) + ": package " + file.packageName() + "  " + file.constraint())
            .strip());
    Set<Span> shown = new HashSet<>();
    for (Declaration declaration : file.declarations()) {
      if (shown.add(declaration.whole())) {
        call.report.add(
            call.program.where(new Symbol(source, declaration).place())
                + ": "
                + declaration.signature());
      }
      if (declaration.kind() == Declaration.Kind.TYPE && declaration.type().at(0).is("interface")) {
        Members.of("", declaration.type())
            .forEach(
                member ->
                    call.report.add(
                        call.program.where(new Symbol(source, member).place())
                            + ":   "
                            + member.whole().line()));
      }
    }
  }
}
