package dev.goplex.judge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.index.TreeIndex;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.TestFirst;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Turns what the compiler, the assembler, cgo, vet and the go command say of a package into errors,
 * each at the place to edit.
 */
final class ToolOutput {
  private static final Pattern PLACED =
      Pattern.compile("(?:vet: )?(\\S.*?\\.\\w+):(\\d{1,9})(?::(\\d{1,9}))?: (.*)");
  private static final Pattern FILE_NAME = Pattern.compile("[^\\s\"():]+\\.\\w+");

  private final Version version;

  ToolOutput(Version version) {
    this.version = version;
  }

  /** The errors in one of {@code go list}'s {@code PackageError}s. */
  List<CompileError> ofListing(JsonNode error, Path folder) {
    String text = error.path("Err").asText();
    List<String> stack =
        error
            .path("ImportStack")
            .valueStream()
            .map(path -> path.asText().replaceFirst(" .*", ""))
            .toList();
    if (text.startsWith("import cycle") && stack.size() > 1) {
      List<String> chain = stack.subList(stack.indexOf(stack.get(stack.size() - 1)), stack.size());
      return List.of(atImport(folder, chain, text + ": " + String.join(" imports ", chain)));
    }
    return in(
        error.path("Pos").asText().isEmpty() ? text : error.path("Pos").asText() + ": " + text,
        folder);
  }

  /** At least one error, for the output of a run that failed. */
  List<CompileError> in(String output, Path folder) {
    List<CompileError> placed = placedIn(output, folder);
    String message =
        output
            .lines()
            .filter(line -> !line.startsWith("# "))
            .map(String::strip)
            .collect(joining(" "));
    Path named =
        FILE_NAME
            .matcher(message)
            .results()
            .flatMap(name -> resolve(name.group(), folder).stream())
            // Of two files that disagree on their package, the one that stands alone is to be
            // edited.
            .reduce(
                (first, later) ->
                    sharersOfPackage(later) <= sharersOfPackage(first) ? later : first)
            .orElseGet(
                () ->
                    version.filesIn(folder).stream()
                        .min(
                            Comparator.comparing(
                                file -> TestFirst.isTest(file) != message.contains("Test")))
                        .orElse(folder.resolve("go.mod")));
    return placed.isEmpty() ? List.of(new CompileError(named, 1, 0, message)) : placed;
  }

  /** The errors that name their places. An indented line goes on with the message before it. */
  List<CompileError> placedIn(String output, Path folder) {
    List<CompileError> errors = new ArrayList<>();
    for (String line : output.replaceAll("\n\t+", " ").split("\n", -1)) {
      Matcher found = PLACED.matcher(line);
      if (found.matches() && !found.group(4).matches("(note|warning): .*|too many errors")) {
        int number = Math.max(1, Integer.parseInt(found.group(2)));
        int column = found.group(3) == null ? 1 : Integer.parseInt(found.group(3));
        resolve(found.group(1), folder)
            .ifPresent(
                file ->
                    errors.add(
                        new CompileError(
                            file, number, character(file, number, column), found.group(4))));
      }
    }
    return errors;
  }

  private long sharersOfPackage(Path file) {
    Function<Path, Optional<String>> name =
        one -> version.index().find(one).map(summary -> summary.header.packageName());
    return version.filesIn(TreeIndex.folderOf(file)).stream()
        .filter(other -> name.apply(other).equals(name.apply(file)))
        .count();
  }

  /** The go command's paths start from the workspace, and the C compiler's from the package. */
  private Optional<Path> resolve(String name, Path folder) {
    try {
      return Stream.of(folder, version.index().root)
          .sorted(
              Comparator.comparing(
                  start -> start.equals(folder) && new File(name).getParent() != null))
          .map(start -> start.resolve(name).normalize())
          .filter(
              file ->
                  version.index().find(file).isPresent()
                      || version.index().otherFiles().containsKey(file))
          .findFirst();
    } catch (InvalidPathException noName) {
      return Optional.empty();
    }
  }

  private int character(Path file, int line, int column) {
    byte[] text =
        version.text(file).stream()
            .flatMap(all -> Stream.of(all.split("\n", line + 1)))
            .skip(line - 1)
            .findFirst()
            .orElse("")
            .getBytes(UTF_8);
    return new String(text, 0, Math.max(0, Math.min(text.length, column - 1)), UTF_8).length();
  }

  /** The import with which a chain begins. */
  private CompileError atImport(Path folder, List<String> chain, String message) {
    List<Path> files =
        version.filesIn(
            version.index().foldersOf(chain.get(0)).stream()
                .filter(version.index().folders()::contains)
                .findFirst()
                .orElse(folder));
    String next = chain.get(Math.min(1, chain.size() - 1));
    return files.stream()
        .filter(file -> version.index().get(file).header.imports().contains(next))
        .sorted(
            Comparator.comparing(file -> TestFirst.isTest(file) != message.contains(" in test:")))
        .flatMap(
            file -> {
              GoFile header = GoFile.ofHeader(version.text(file).orElse(""));
              return header.imports().stream()
                  .filter(one -> one.path().equals(next))
                  .map(one -> Version.at(file, header, one.spec().last().start(), message));
            })
        .findFirst()
        .orElseGet(() -> in(message, folder).get(0));
  }
}
