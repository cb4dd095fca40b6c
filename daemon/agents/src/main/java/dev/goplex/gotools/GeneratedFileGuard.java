package dev.goplex.gotools;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.goplex.builds.Port;
import dev.goplex.edits.Edit;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.TypeUse;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Generated;
import dev.goplex.syntax.Span;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Keeps new functions and methods out of a generated file, where the generator's next run would
 * erase them. They go to a hand-written file that is in exactly the same builds.
 */
final class GeneratedFileGuard {
  private final Program program;
  private final Source generated;

  GeneratedFileGuard(Program program, Source generated) {
    this.program = program;
    this.generated = generated;
  }

  /**
   * The file for a new function, or for new methods of a type. It is a file that already has
   * methods of that type, or else a file named after the function or type. If that file does not
   * exist yet, the result holds only a build constraint and a package clause.
   */
  Source fileFor(String name) {
    return program
        .mentioningBeside(generated, name)
        .filter(symbol -> symbol.is(Declaration.Kind.METHOD))
        .filter(symbol -> symbol.declaration().owner().equals(name))
        .map(symbol -> symbol.source())
        .filter(this::isHandWrittenInSameBuilds)
        .findFirst()
        .orElseGet(() -> fileNamedAfter(name));
  }

  /** The change that gives a file from {@link #fileFor} this text. */
  Edit.Change change(Source file, String text) {
    return Files.exists(file.path())
        ? program.change(file, text)
        : Edit.Change.of(file.path(), null, text.stripTrailing() + "\n");
  }

  /** What an edit's title says of a change that was kept out of the generated file. */
  String remark(Edit.Change change) {
    return " (in %s, since %s is generated)"
        .formatted(program.name(change.file()), program.name(generated.path()));
  }

  /**
   * Takes a proposed new text for the generated file, and returns a change that adds the new
   * functions to a hand-written file instead. Empty if the text does more than add functions, or if
   * a dot import hides where their types come from.
   */
  Optional<Edit.Change> moveOut(String text) {
    Source edited = new Source(generated.path(), text);
    Set<String> old =
        generated.file().declarations().stream().map(Declaration::fullName).collect(toSet());
    List<Declaration> added =
        edited.file().declarations().stream().filter(one -> !old.contains(one.fullName())).toList();
    if (added.isEmpty()
        || !added.stream().allMatch(Declaration::isCallable)
        || edited.file().imports().stream().anyMatch(one -> one.alias().equals("."))) {
      return Optional.empty();
    }
    Declaration first = added.get(0);
    Source file = fileFor(first.owner().isEmpty() ? first.name().text() : first.owner());
    TypeQualifier qualifier = new TypeQualifier(program, file);
    String code =
        added.stream().map(stub -> qualifiedSource(edited, stub, qualifier)).collect(joining());
    return Optional.of(change(file, qualifier.insert(file.text().stripTrailing().length(), code)));
  }

  /**
   * A stub's source, with its types qualified for the destination file. Only the signature can name
   * other packages, since the body is a panic.
   */
  private static String qualifiedSource(Source source, Declaration stub, TypeQualifier qualifier) {
    String text = source.text();
    Span signature = stub.type();
    return "\n\n"
        + (stub.doc().isEmpty() ? "" : stub.doc() + "\n")
        + text.substring(stub.whole().start(), signature.start())
        + qualifier.spell(new TypeUse(source, signature, Map.of()), Set.of())
        + text.substring(signature.end(), stub.whole().end()).replace("\r\n", "\n");
  }

  private Source fileNamedAfter(String name) {
    // Underscores are removed, because a name such as Config_Windows would give the file a GOOS
    // suffix.
    String stem = name.replace("_", "").toLowerCase(Locale.ROOT);
    String[] present =
        Objects.requireNonNullElse(generated.folder().toFile().list(), new String[0]);
    for (int attempt = 0; ; attempt++) {
      String wanted =
          stem
              + (attempt == 0 ? "" : attempt == 1 ? "_extra" : "_extra" + attempt)
              + buildSuffix(generated);
      // The go command refuses two files whose names differ only in case.
      Optional<Path> taken =
          Stream.of(present)
              .filter(wanted::equalsIgnoreCase)
              .map(generated.folder()::resolve)
              .findFirst();
      if (taken.isEmpty()) {
        return new Source(generated.folder().resolve(wanted), heading(generated));
      }
      if (Files.isRegularFile(taken.get())
          && isHandWrittenInSameBuilds(program.source(taken.get()))) {
        return program.source(taken.get());
      }
    }
  }

  private boolean isHandWrittenInSameBuilds(Source other) {
    return !Generated.is(other.text())
        && buildSuffix(other).equals(buildSuffix(generated))
        && heading(other).equals(heading(generated));
  }

  /** The part of a file's name that limits its builds, such as {@code _linux_test.go}. */
  private static String buildSuffix(Source source) {
    return Port.namedBy(String.valueOf(source.path().getFileName())).stream()
            .map(part -> "_" + part)
            .collect(joining())
        + (source.isTest() ? "_test.go" : ".go");
  }

  /** The build constraint and package clause that put another file in the same builds. */
  private static String heading(Source source) {
    String constraint = source.file().constraint().strip();
    if (source.file().imports().stream().anyMatch(one -> one.path().equals("C"))) {
      constraint =
          constraint.isEmpty()
              ? "//go:build cgo"
              : constraint.startsWith("//go:build")
                  ? constraint.replace("//go:build ", "//go:build cgo && (") + ")"
                  : constraint + "\n// +build cgo";
    }
    return (constraint.isEmpty() ? "" : constraint + "\n\n")
        + ("package " + source.file().packageName() + "\n");
  }
}
