package dev.goplex.checks;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.coverage.Diagnosis;
import dev.goplex.session.DiagnosticsText;
import dev.goplex.session.GoPackage;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Gets the compile errors and the analyzers' findings of a {@link Diagnosis}. */
public final class Findings {
  private static final int INFORMATION = 3;

  private Findings() {}

  public static List<Finding> errors(Diagnosis diagnosis) {
    return of(diagnosis.codebase, DiagnosticsText.parse(diagnosis.byFile(), true));
  }

  /** What the analyzers found in the files that the call names. */
  public static List<Finding> ofNamedFiles(Diagnosis diagnosis) {
    return of(diagnosis.codebase, DiagnosticsText.parse(diagnosis.byFile(), false));
  }

  /**
   * Runs the analyzers on every package. gopls analyzes only packages that have an open file, so
   * one file of each is opened.
   */
  public static List<Finding> ofAllPackages(Codebase codebase, Diagnosis diagnosis) {
    List<DiagnosticsText.CompileError> found = new ArrayList<>();
    for (SessionKey key : diagnosis.builds()) {
      try (Program program = codebase.ownProgram(key)) {
        List<Source> opened = oneFileOfEachPackage(program);
        opened.forEach(source -> program.open(source, source.text()));
        opened.stream()
            .limit(1)
            .forEach(
                any ->
                    program
                        .diagnose(any)
                        .forEach((file, diagnostics) -> add(file, diagnostics, found)));
      }
    }
    return of(codebase, found);
  }

  private static List<Source> oneFileOfEachPackage(Program program) {
    return program.packages().all().stream()
        .filter(GoPackage::own)
        .flatMap(
            known ->
                // Test files come last and are preferred, since opening one covers the package with
                // its tests. External tests are a package of their own.
                known.files().stream()
                    .collect(
                        toMap(
                            file -> program.codebase.snapshot.header(file).packageName(),
                            file -> file,
                            (first, later) -> later))
                    .values()
                    .stream())
        .map(program::source)
        .toList();
  }

  private static void add(
      Path file, JsonNode diagnostics, List<DiagnosticsText.CompileError> found) {
    for (JsonNode diagnostic : diagnostics) {
      int severity = diagnostic.path("severity").asInt(1);
      if (severity > 1 && severity <= INFORMATION && file.toString().endsWith(".go")) {
        JsonNode start = diagnostic.at("/range/start");
        found.add(
            new DiagnosticsText.CompileError(
                file,
                start.path("line").asInt() + 1,
                start.path("character").asInt(),
                diagnostic.path("message").asText()));
      }
    }
  }

  private static List<Finding> of(Codebase codebase, List<DiagnosticsText.CompileError> errors) {
    return Finding.of(errors, file -> codebase.snapshot.text(file).orElse(""));
  }
}
