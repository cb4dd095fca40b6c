package dev.goplex.judge;

import static java.util.stream.Collectors.toSet;

import dev.goplex.index.TreeIndex;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.syntax.TestFirst;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the errors that only follow from others, and would go with them. */
final class Followers {
  private static final Pattern NOT_IMPORTED = Pattern.compile("could not import (\\S+) .*");
  private static final Pattern UNDEFINED =
      Pattern.compile("undefined: (?:([\\p{L}\\p{N}_]+)\\.)?([\\p{L}\\p{N}_]+)");

  private final Version version;
  private final List<CompileError> errors;
  private final Set<Path> failing;
  private final Set<List<Object>> explainedLines;

  Followers(Version version, List<CompileError> errors) {
    this.version = version;
    this.errors = errors;
    failing =
        errors.stream()
            .filter(
                error ->
                    !UNDEFINED.matcher(error.message()).matches()
                        && !NOT_IMPORTED.matcher(error.message()).matches())
            .map(CompileError::folder)
            .collect(toSet());
    explainedLines =
        errors.stream()
            .filter(error -> !NOT_IMPORTED.matcher(error.message()).matches())
            .map(error -> List.<Object>of(error.file(), error.line()))
            .collect(toSet());
  }

  List<CompileError> causes() {
    return errors.stream().distinct().filter(error -> !follows(error)).toList();
  }

  private boolean isUnloadable(Path folder) {
    return failing.contains(folder)
        || version.index().importOrder(version.built()).cycles().stream()
            .anyMatch(cycle -> cycle.contains(folder) && !Collections.disjoint(cycle, failing));
  }

  private boolean follows(CompileError error) {
    TreeIndex index = version.index();
    Matcher imported = NOT_IMPORTED.matcher(error.message());
    if (imported.matches()) {
      return explainedLines.contains(List.<Object>of(error.file(), error.line()))
          || (imported.group().contains("metadata")
              && index.foldersOf(imported.group(1)).stream().anyMatch(this::isUnloadable));
    }
    // The name is there, in a package that gopls could not read to its end.
    Matcher undefined = UNDEFINED.matcher(error.message());
    return undefined.matches()
        && undefined.group(1) != null
        && index.find(error.file()).isPresent()
        && index
            .importsOf(error.file())
            .filter(failing::contains)
            .filter(
                folder ->
                    index.qualifiers(error.file(), folder).anyMatch(undefined.group(1)::equals))
            .flatMap(folder -> version.filesIn(folder).stream())
            .anyMatch(
                file -> !TestFirst.isTest(file) && index.get(file).declares(undefined.group(2)));
  }
}
