package dev.goplex.symbols;

import dev.goplex.index.TreeIndex;
import dev.goplex.modules.ImportPaths;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.SessionKey;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Names the files in which gopls may have missed a use of a declaration: they have its name where
 * gopls reported nothing, and they do not parse, or gopls cannot say what the name means there.
 */
final class UnreadUses {
  private record Search(Place declaration, List<Program> programs, String importPath) {
    String qualifier() {
      return declaration.source().file().packageName();
    }
  }

  private final Codebase codebase;
  private final Map<String, List<Search>> byName = new HashMap<>();
  private final Set<Source> parsed = new HashSet<>();
  private final Set<Place> searched = new HashSet<>();
  private final Map<Path, Set<Integer>> reported = new HashMap<>();

  UnreadUses(Codebase codebase) {
    this.codebase = codebase;
  }

  /** The answer is about the uses of a declaration in these builds. */
  void addSearch(Place declaration, List<Program> programs) {
    if (searched.add(declaration)) {
      String importPath = ImportPaths.of(declaration.source().folder()).orElse("");
      byName
          .computeIfAbsent(declaration.word(), first -> new ArrayList<>())
          .add(new Search(declaration, programs, importPath));
    }
  }

  /** gopls has understood what stands at a place. */
  void addReported(Place place) {
    reported.computeIfAbsent(place.source().path(), first -> new HashSet<>()).add(place.offset());
  }

  /** Adds the note, once gopls has been asked all else. */
  void note() {
    byName.values().stream()
        .flatMap(List::stream)
        .flatMap(search -> search.programs.stream())
        .map(program -> program.key)
        .distinct()
        .forEach(this::noteImportCycle);
    List<Path> unread =
        byName.values().stream()
            .flatMap(List::stream)
            .flatMap(search -> search.programs.stream().map(Program::workspace))
            .distinct()
            .flatMap(workspace -> codebase.modules.goFiles(workspace).stream())
            .distinct()
            .filter(
                file ->
                    codebase.snapshot.passes(
                        file, byName.keySet(), text -> mayHideAUse(new Source(file, text))))
            .filter(file -> codebase.snapshot.text(file).isPresent())
            .toList();
    if (!unread.isEmpty()) {
      codebase.notes.addGap(
          "these files have the name in their text, but gopls cannot tell what it means there, so uses may be missing: %s. Mend their errors, which go_diagnostics lists, and ask again."
              .formatted(codebase.notes.paths(unread)));
    }
  }

  /** Call it only once the attempt is verified: until then gopls may have parsed another text. */
  void rememberWhatParses() {
    parsed.forEach(source -> codebase.facts.rememberParses(source.text()));
  }

  /** gopls drops one import of a cycle, and with it all that is used through that import. */
  private void noteImportCycle(SessionKey key) {
    if (codebase.sessions.mayHaveImportCycle(key)) {
      TreeIndex index = codebase.index(key);
      index.importOrder(codebase.builtIn(key, index)).cycles().stream()
          .limit(1)
          .forEach(
              cycle ->
                  codebase.notes.addGap(
                      "the packages in these folders form an import cycle, so uses may be missing: %s. Mend it, and ask again."
                          .formatted(codebase.notes.paths(cycle.subList(1, cycle.size())))));
    }
  }

  private boolean mayHideAUse(Source file) {
    return byName.entrySet().stream()
        .filter(name -> file.text().contains(name.getKey()))
        .flatMap(name -> name.getValue().stream())
        .anyMatch(search -> mayHideAUse(file, search));
  }

  private boolean mayHideAUse(Source file, Search search) {
    List<Integer> unreported = unreportedIn(file, search);
    if (unreported.isEmpty()) {
      return false;
    }
    Source same = codebase.sources.get(file.path());
    if (codebase.snapshot.header(file.path()).packageName().isEmpty()) {
      return true;
    }
    Program program =
        search.programs.stream().filter(one -> one.contains(file.path())).findFirst().orElse(null);
    if (program == null) {
      return false;
    }
    if (!parsed.contains(same) && !codebase.facts.isKnownToParse(same.text())) {
      if (!parses(program, same)) {
        return true;
      }
      parsed.add(same);
    }
    // In a file that parses, only a missing import hides a use. Asking costs a type check.
    boolean mayLackImport =
        !file.text().contains(search.importPath + '"')
            && file.text().contains(search.qualifier() + ".")
            && !(isBeside(file, search)
                && codebase.snapshot.header(file.path()).packageName().equals(search.qualifier()));
    return mayLackImport
        && unreported.stream()
            .map(offset -> new Place(same, offset))
            .anyMatch(place -> place.isInCode() && isUndefined(program, place));
  }

  /**
   * Where the name stands as a use could. It reads no tokens, since most files have no such place.
   */
  private List<Integer> unreportedIn(Source file, Search search) {
    String text = file.text();
    String name = search.declaration.word();
    boolean beside = isBeside(file, search);
    if (!beside && !RelevanceFilter.isVisibleOutside(search.declaration)) {
      return List.of();
    }
    String alias = aliasIn(text, search.importPath);
    boolean topLevel = RelevanceFilter.isTopLevel(search.declaration);
    Set<Integer> known = reported.getOrDefault(file.path(), Set.of());
    List<Integer> found = new ArrayList<>();
    for (int at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length())) {
      if (known.contains(at)
          || !wordBefore(text, at).isEmpty()
          || isWordPart(text, at + name.length())
          || startsWithComment(text, at)) {
        continue;
      }
      boolean selected = text.startsWith(".", at - 1);
      String qualifier = selected ? wordBefore(text, at - 1) : ".";
      if (!topLevel
          || (beside && !selected)
          || qualifier.equals(search.qualifier())
          || (!alias.isEmpty() && qualifier.equals(alias))) {
        found.add(at);
      }
    }
    return found;
  }

  private boolean isBeside(Source file, Search search) {
    return file.folder().equals(search.declaration.source().folder());
  }

  /** The name or the dot before an import path; else empty. */
  private static String aliasIn(String text, String importPath) {
    int space = text.indexOf(" \"" + importPath + '"');
    return space < 0 ? "" : text.startsWith(".", space - 1) ? "." : wordBefore(text, space);
  }

  private static boolean startsWithComment(String text, int offset) {
    int start = offset;
    while (start > 0 && offset - start < 200 && text.charAt(start - 1) != '\n') {
      start--;
    }
    return (start == 0 || text.charAt(start - 1) == '\n')
        && text.substring(start, offset).stripLeading().startsWith("//");
  }

  private static String wordBefore(String text, int end) {
    int start = end;
    while (isWordPart(text, start - 1)) {
      start--;
    }
    return text.substring(start, end);
  }

  private static boolean isWordPart(String text, int offset) {
    return offset >= 0
        && offset < text.length()
        && (text.charAt(offset) == '_' || Character.isLetterOrDigit(text.charAt(offset)));
  }

  /** gopls formats only what parses, and needs no types for that. */
  private static boolean parses(Program program, Source file) {
    try {
      program.ask(
          "textDocument/formatting",
          Json.object(
              "textDocument",
              file.identifier(),
              "options",
              Json.object("tabSize", 8, "insertSpaces", false)));
      return true;
    } catch (RpcError refusal) {
      return false;
    }
  }

  private static boolean isUndefined(Program program, Place name) {
    try {
      return program.ask("textDocument/definition", name.parameters()).isEmpty();
    } catch (RpcError undefined) {
      return true;
    }
  }
}
