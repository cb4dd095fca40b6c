package dev.goplex.refactor;

import static java.util.stream.Collectors.joining;

import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.ModuleText;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Token;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Moves or renames a package, with all that lies in and below its folder. */
@Internal
public final class PackageMove {
  private static final int MAX_FILES = 5000;

  private final Codebase codebase;
  private final Draft draft;
  private final Path from;
  private final Path to;
  private final String oldPath;
  private final String newPath;
  private final String oldName;
  private final String newName;

  private PackageMove(Program program, Path from, Path to) {
    codebase = program.codebase;
    draft = new Draft(program);
    this.from = from;
    this.to = to;
    oldPath = Destination.importPathOf(codebase, from);
    newPath = Destination.importPathOf(codebase, to);
    oldName = draft.packageIn(from).orElse("");
    // A package that is not named like its folder has been given its name on purpose.
    newName =
        !oldName.equals("main") && oldName.equals(ImportList.guessName(oldPath))
            ? Destination.nameFor(newPath)
            : oldName;
  }

  /** Both are real paths of folders. */
  public static Proposal of(Program program, Path from, Path to) {
    return new PackageMove(program, from, to).run();
  }

  private Proposal run() {
    if (from.equals(to)
        || to.toString().endsWith(".go")
        || ModuleText.goFilesIn(to).findAny().isPresent()) {
      throw new Failure(
          codebase.sources.name(to)
              + " must be a folder with no Go files in it; to join two packages, move the declarations");
    }
    List<Edit.Move> moves =
        filesBelow().stream()
            .map(file -> new Edit.Move(file, Optional.of(to.resolve(from.relativize(file)))))
            .toList();
    moves.stream()
        .flatMap(move -> move.to().stream())
        .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
        .findFirst()
        .ifPresent(
            file -> {
              throw new Failure(codebase.sources.name(file) + " exists already");
            });
    codebase.snapshot.dependOnTexts(oldPath, text -> text.contains(oldPath));
    List<String> obstacles = new ArrayList<>();
    for (Path file : codebase.modules.allGoFiles()) {
      if (file.startsWith(from) || codebase.snapshot.passes(file, Set.of(oldPath), text -> true)) {
        change(codebase.sources.get(file), obstacles);
      }
    }
    String what = "moving " + oldPath + " to " + newPath;
    if (!obstacles.isEmpty()) {
      throw new Failure(
          what
              + " breaks the rule for internal packages, unless these move too:\n"
              + obstacles.stream().limit(10).collect(joining("\n")));
    }
    Proposal proposal = Proposal.of(codebase, draft.changes(), moves, List.of()).requireSound(what);
    Leftovers.noteText(codebase, proposal.overlay(), oldPath, codebase.modules.top(), true);
    if (from.getNameCount() != to.getNameCount()
        || !Objects.equals(from.getParent(), to.getParent())) {
      List<Path> climbers =
          moves.stream()
              .map(Edit.Move::from)
              .filter(
                  file ->
                      file.toString().endsWith(".go")
                          && codebase.snapshot.passes(file, text -> text.contains("\"../")))
              .toList();
      if (!climbers.isEmpty()) {
        codebase.notes.add(
            "these files have paths that start with ../, which will lead elsewhere: "
                + codebase.notes.paths(climbers)
                + ".");
      }
    }
    return proposal;
  }

  private List<Path> filesBelow() {
    try (Stream<Path> walk = Files.walk(from)) {
      List<Path> files =
          walk.filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS))
              .limit(MAX_FILES + 1)
              .map(RealPaths::asFromText)
              .sorted()
              .toList();
      files.stream()
          .filter(
              file ->
                  file.endsWith("go.mod") && !from.relativize(file).toString().contains("testdata"))
          .findFirst()
          .ifPresent(
              module -> {
                throw new Failure(
                    "the folder holds the module "
                        + codebase.sources.name(module)
                        + ", which would have to change its path; only packages are moved");
              });
      if (files.size() > MAX_FILES) {
        throw new Failure("the folder holds more than the limit of " + MAX_FILES + " files");
      }
      return files;
    } catch (IOException | UncheckedIOException unreadable) {
      throw new Failure(
          "cannot read all of " + codebase.sources.name(from) + ": " + unreadable.getMessage());
    }
  }

  private void change(Source source, List<String> obstacles) {
    GoFile file = source.file();
    Splices splices = draft.of(source).splices;
    Path folder =
        source.path().startsWith(from)
            ? to.resolve(from.relativize(source.folder()))
            : source.folder();
    if (source.folder().equals(from)
        && !oldName.equals(newName)
        && file.packageName().replaceFirst("_test$", "").equals(oldName)) {
      Token name = file.packageClause().at(1);
      splices.replace(name.start(), name.start() + oldName.length(), () -> newName);
      Pattern.compile("(?m)^(?://|/\\*)?\\s*Package (" + oldName + ")\\b")
          .matcher(source.text())
          .region(0, name.start())
          .results()
          .forEach(doc -> splices.replace(doc.start(1), doc.end(1), () -> newName));
    }
    if (source.path().startsWith(from)
        && file.packageClause().trailingComment().contains("import \"" + oldPath)) {
      int start = source.text().indexOf(oldPath, file.packageClause().end());
      splices.replace(start, start + oldPath.length(), () -> newPath);
    }
    for (GoFile.Import one : file.imports()) {
      String path =
          (one.path() + "/").startsWith(oldPath + "/")
              ? newPath + one.path().substring(oldPath.length())
              : one.path();
      if (!ImportPaths.mayImport(folder, path)
          && ImportPaths.mayImport(source.folder(), one.path())) {
        obstacles.add(
            codebase.sources.where(new Place(source, one.spec().start()))
                + " could not import "
                + path);
      }
      if (!path.equals(one.path())) {
        boolean renamed =
            one.path().equals(oldPath) && one.alias().isEmpty() && !oldName.equals(newName);
        String alias = renamed && !requalify(source, one) ? oldName + " " : "";
        splices.replace(
            one.spec().last().start(), one.spec().end(), () -> alias + '"' + path + '"');
      }
    }
  }

  /**
   * Gives a file's uses of the package its new name. False if the file has that name for something
   * else, and so must keep the old.
   */
  private boolean requalify(Source source, GoFile.Import one) {
    Span all = source.file().tokens.all();
    Span code =
        all.skip(source.file().imports().get(source.file().imports().size() - 1).statement().to());
    if (draft.of(source).pathOf(newName).isPresent()
        || IntStream.range(0, code.length())
            .anyMatch(i -> code.at(i).is(newName) && !code.at(i - 1).is("."))
        || draft.namesBeside(source).contains(newName)) {
      return false;
    }
    boolean mayBeHidden =
        IntStream.range(0, code.length())
            .anyMatch(i -> code.at(i).is(oldName) && ImportList.isNoQualifier(code, i));
    List<Integer> uses =
        IntStream.range(0, code.length())
            .filter(
                i -> code.at(i).is(oldName) && code.at(i + 1).is(".") && !code.at(i - 1).is("."))
            .mapToObj(i -> code.at(i).start())
            .filter(
                offset ->
                    !mayBeHidden
                        || codebase.siteOf(new Place(source, offset)).definitions().stream()
                            .noneMatch(
                                place ->
                                    place.source().path().equals(source.path())
                                        && place.offset() > one.spec().end()))
            .toList();
    uses.forEach(
        offset ->
            draft.of(source).splices.replace(offset, offset + oldName.length(), () -> newName));
    return true;
  }
}
