package dev.goplex.coverage;

import static java.util.stream.Collectors.joining;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.modules.Modules;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.SymbolSearch;
import dev.goplex.symbols.SymbolSearch.Match;
import dev.goplex.workspace.Workspace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * {@code go_search}, over the agent's own module and those modules below the agent's folder whose
 * text can match the query.
 */
final class SearchCall {
  private static final String HEADING = "Top symbol matches:\n";
  private static final String NONE = "No symbols found.";

  /** gopls's words for LSP's {@code SymbolKind}. */
  private static final Map<Integer, String> KINDS =
      Map.of(
          4,
          "Package",
          5,
          "Type",
          6,
          "Method",
          8,
          "Field",
          11,
          "Interface",
          12,
          "Function",
          13,
          "Variable",
          14,
          "Constant",
          23,
          "Struct");

  private static final int MAX_EXCLUDED_SHOWN = 10;

  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_]+");

  private final String query;
  private final Codebase codebase;
  private final Modules modules;

  /** The words of the query, of which the last is taken for the symbol's own name. */
  private final List<String> words;

  private final String name;
  private final Map<SessionKey, List<Match>> answers = new LinkedHashMap<>();
  private final Set<Workspace> asked = new HashSet<>();
  private final List<LoadFailure> failures = new ArrayList<>();

  SearchCall(GoplsCall call) {

    codebase = call.codebase;
    modules = codebase.modules;
    query = call.text("query").replaceAll("\\(\\*?(\\w+)(\\[.*])?\\)\\.", "$1.");
    words = WORD.matcher(query).results().map(MatchResult::group).toList();
    name = words.isEmpty() ? "" : words.get(words.size() - 1);
  }

  ToolAnswer answer() {
    Workspace home = modules.routed().workspace();
    String lower = name.toLowerCase(Locale.ROOT);
    ask(
        one ->
            (one.equals(home) && !modules.isAgentAbove())
                || codebase.anyFile(one, text -> text.toLowerCase(Locale.ROOT).contains(lower)));
    if (matches().stream().noneMatch(match -> isInRepository(match) || nameDistance(match) < 2)) {
      ask(one -> codebase.anyFile(one, this::mayMatchLoosely));
    }
    if (asked.isEmpty()) {
      ask(home::equals);
    }
    List<Match> matches = matches();
    if (matches.isEmpty() && !failures.isEmpty()) {
      return ToolAnswer.error(
          failures.stream().map(Throwable::getMessage).collect(joining("\n\n")));
    }
    failures.forEach(failure -> codebase.notes.addGap(String.valueOf(failure.getMessage())));
    codebase.notes.addUnseenParts();
    noteExcludedFiles(matches.isEmpty());
    if (matches.stream()
        .noneMatch(match -> match.lastName().equals(name) && isInRepository(match))) {
      noteOtherModules();
    }
    return ToolAnswer.of(
        matches.isEmpty()
            ? NONE
            : (answers.size() == 1 ? matches.stream() : merged(matches))
                .map(
                    match ->
                        "\t"
                            + match.name()
                            + " ("
                            + KINDS.getOrDefault(match.kind(), "Unknown")
                            + " in `"
                            + match.file()
                            + "`)\n")
                .collect(joining("", HEADING, "")));
  }

  private void ask(Predicate<Workspace> matters) {
    List<Workspace> wanted =
        modules.inScope().stream()
            .filter(one -> !asked.contains(one) && matters.test(one))
            .toList();
    asked.addAll(wanted);
    SymbolSearch.inEach(
            codebase,
            codebase.notes.withinLimit(wanted).stream().map(modules::keyOf).toList(),
            query)
        .forEach(
            (key, answer) -> {
              try {
                answers.put(key, answer.get());
              } catch (LoadFailure failure) {
                failures.add(failure);
              }
            });
  }

  /** Whether a text has a word with the name's letters in order, or imports the query's package. */
  private boolean mayMatchLoosely(String text) {
    return (words.size() > 1 && text.contains(words.get(words.size() - 2) + '"'))
        || WORD.matcher(text)
            .results()
            .anyMatch(
                word ->
                    word.end() - word.start() >= name.length() && hasLettersInOrder(word.group()));
  }

  private boolean hasLettersInOrder(String word) {
    int found = 0;
    for (int i = 0; i < word.length() && found < name.length(); i++) {
      found += word.regionMatches(true, i, name, found, 1) ? 1 : 0;
    }
    return found == name.length();
  }

  private List<Match> matches() {
    return answers.values().stream().flatMap(List::stream).toList();
  }

  /**
   * Merges the matches of several modules. gopls gives no scores, so they are sorted by how close
   * the name is, then with the repository's first, and then by their rank in their own answer.
   */
  private Stream<Match> merged(List<Match> matches) {
    Set<String> seen = new HashSet<>();
    return matches.stream()
        .sorted(
            Comparator.comparingInt(this::nameDistance)
                .thenComparing(match -> !isInRepository(match))
                .thenComparingInt(Match::rank))
        .filter(
            match -> seen.add(match.name() + match.kind() + codebase.sources.real(match.file())))
        .limit(SymbolSearch.MAX_MATCHES);
  }

  private int nameDistance(Match match) {
    return match.lastName().equals(name) ? 0 : containsName(match.lastName()) ? 1 : 2;
  }

  private boolean containsName(String text) {
    return text.toLowerCase(Locale.ROOT).contains(name.toLowerCase(Locale.ROOT));
  }

  private boolean isInRepository(Match match) {
    return modules.all().stream().anyMatch(one -> match.file().startsWith(one.root()));
  }

  private void noteExcludedFiles(boolean loosely) {
    Predicate<ConstrainedFile> hasName =
        file ->
            !file.isSwitchedOff()
                && !name.isEmpty()
                && codebase.snapshot.passes(
                    file.path, text -> loosely ? containsName(text) : text.contains(name));
    List<String> declared =
        answers.keySet().stream()
            .flatMap(key -> codebase.sessions.builds.excludedFiles(key, hasName).stream())
            .flatMap(file -> codebase.sources.get(file.path).symbols())
            .flatMap(symbol -> Stream.concat(Stream.of(symbol), symbol.members()))
            .filter(
                symbol ->
                    loosely
                        ? containsName(symbol.place().word())
                        : symbol.declaration().name().is(name))
            .map(symbol -> "\n\t" + symbol.label() + "  " + codebase.sources.where(symbol.place()))
            .toList();
    if (!declared.isEmpty()) {
      codebase.notes.add(
          "the search covers the client's build. Files of other builds declare:"
              + declared.stream().limit(MAX_EXCLUDED_SHOWN).collect(joining())
              + (declared.size() > MAX_EXCLUDED_SHOWN
                  ? "\n\tand " + (declared.size() - MAX_EXCLUDED_SHOWN) + " more"
                  : ""));
    }
  }

  private void noteOtherModules() {
    List<Workspace> inScope = modules.inScope();
    List<Workspace> others =
        modules.all().stream()
            .filter(one -> !inScope.contains(one) && codebase.anyFile(one, this::containsName))
            .toList();
    if (!others.isEmpty()) {
      codebase.notes.add(
          "these modules have the name in their text, but were not searched, since they are not at or below the agent's folder: "
              + codebase.notes.modules(others)
              + ". go_definition looks there too.");
    }
  }
}
