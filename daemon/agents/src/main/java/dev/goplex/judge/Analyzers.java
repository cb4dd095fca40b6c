package dev.goplex.judge;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.index.TreeIndex;
import dev.goplex.loop.Internal;
import dev.goplex.rpc.Json;
import dev.goplex.session.Diagnostic;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.HeldLink;
import dev.goplex.session.Overlay;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.TestFirst;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Runs gopls's analyzers. */
@Internal
public final class Analyzers {
  /**
   * Up to so many files are asked about one by one. For more, a load of its own that analyzes each
   * package once is quicker.
   */
  private static final int FEW_FILES = 24;

  private static final String PULL = "textDocument/diagnostic";

  /** The checks that {@code go vet} makes beyond those of {@code go test}. */
  static final Set<String> OF_VET =
      Set.of(
          "appends assign composites copylocks defers hostport httpresponse loopclosure lostcancel shift sigchanyzer stdmethods stdversion structtag testinggoroutine timeformat unmarshal unreachable unsafeptr unusedresult waitgroup"
              .split(" ", -1));

  /** A warning or an information, with the analyzer that gave it. */
  public record Finding(String analyzer, boolean isWarning, CompileError error) {}

  private Analyzers() {}

  /** The findings in these files of a session's build, as they are on disk. */
  public static List<Finding> onDisk(Codebase codebase, SessionKey key, Collection<Path> files) {
    if (files.size() <= FEW_FILES) {
      return files.isEmpty() ? List.of() : on(codebase.sessions.link(key), files);
    }
    try (HeldLink link = codebase.sessions.ownLink(key)) {
      return in(Version.of(codebase, key, Overlay.NONE), link, files);
    }
  }

  /** The findings in these files of a version, which a link of the call's own has been shown. */
  static List<Finding> in(Version version, HeldLink link, Collection<Path> files) {
    if (files.size() <= FEW_FILES) {
      return on(link, files);
    }
    // gopls analyzes the packages that have an open file. A test file stands for its package with
    // the tests.
    Collection<Path> opened =
        files.stream()
            .map(TreeIndex::folderOf)
            .distinct()
            .flatMap(folder -> version.filesIn(folder).stream())
            .collect(
                toMap(
                    file ->
                        List.of(
                            TreeIndex.folderOf(file),
                            version.index().get(file).header.packageName()),
                    file -> file,
                    (first, later) -> TestFirst.isTest(first) ? first : later))
            .values();
    opened.forEach(file -> link.open(file, version.text(file)));
    List<Finding> found = new ArrayList<>();
    Set<Path> wanted = Set.copyOf(files);
    link.diagnose(opened.iterator().next())
        .forEach(
            (file, diagnostics) ->
                found.addAll(wanted.contains(file) ? read(file, diagnostics) : List.of()));
    return found;
  }

  /** gopls shares its type checks among requests only while they run together. */
  private static List<Finding> on(HeldLink link, Collection<Path> files) {
    Iterator<JsonNode> replies =
        link.requestEach(PULL, files.stream().map(Analyzers::document).toList()).iterator();
    List<Finding> found = new ArrayList<>();
    files.forEach(file -> found.addAll(read(file, replies.next().path("items"))));
    return found;
  }

  /**
   * Whether gopls finds an error in one of these files, which keeps its analyzers from their
   * importers.
   */
  static boolean seeErrors(HeldLink link, List<Path> files) {
    return files.stream()
        .anyMatch(
            file ->
                link.request(PULL, document(file))
                    .path("items")
                    .valueStream()
                    .anyMatch(json -> Diagnostic.fromLsp(file, json).isError()));
  }

  private static JsonNode document(Path file) {
    return Json.object("textDocument", Json.object("uri", FileUris.of(file)));
  }

  private static List<Finding> read(Path file, JsonNode diagnostics) {
    return diagnostics
        .valueStream()
        .filter(json -> Diagnostic.fromLsp(file, json).isFinding())
        .map(
            json ->
                new Finding(
                    json.path("source").asText(),
                    Diagnostic.fromLsp(file, json).severity() == Diagnostic.Severity.WARNING,
                    Diagnostic.fromLsp(file, json).onOneLine()))
        .toList();
  }
}
