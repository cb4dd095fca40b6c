package dev.goplex.coverage;

import static java.util.stream.Collectors.joining;

import dev.goplex.builds.ConstrainedFile;
import dev.goplex.modules.Modules;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Question;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.session.UnreadableAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * {@code go_search}, over the agent's own module and those modules below the agent's folder whose
 * text can match the query.
 */
final class SearchCall {
  private static final String HEADING = "Top symbol matches:\n";
  private static final String NONE = "No symbols found.";

  /** The most matches that gopls returns. */
  private static final int MAX_MATCHES = 100;

  private static final int MAX_EXCLUDED_SHOWN = 10;
  private static final Pattern LINE = Pattern.compile("(?md)^\t(.+?) \\(([\\w ]+) in `(.*)`\\)$");
  private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_]+");

  /** One line of an answer; {@code rank} is its place there. */
  private record Match(String line, String name, String kind, Path file, int rank) {
    String lastName() {
      return name.substring(name.lastIndexOf('.') + 1);
    }
  }

  private final GoplsCall call;
  private final Codebase codebase;
  private final Modules modules;

  /** The words of the query, of which the last is taken for the symbol's own name. */
  private final List<String> words;

  private final String name;
  private final Map<SessionKey, ToolAnswer> answers = new LinkedHashMap<>();
  private final Set<Workspace> asked = new HashSet<>();
  private final List<LoadFailure> failures = new ArrayList<>();

  SearchCall(GoplsCall call) {
    this.call = call;
    codebase = call.codebase;
    modules = codebase.modules;
    call.arguments.put(
        "query", call.text("query").replaceAll("\\(\\*?(\\w+)(\\[.*])?\\)\\.", "$1."));
    words = WORD.matcher(call.text("query")).results().map(MatchResult::group).toList();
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
    Optional<ToolAnswer> refusal =
        answers.values().stream().filter(ToolAnswer::isError).findFirst();
    if (answers.size() == 1 || refusal.isPresent()) {
      return refusal.orElse(answers.values().iterator().next());
    }
    return ToolAnswer.of(matches.isEmpty() ? NONE : HEADING + merged(matches));
  }

  private void ask(Predicate<Workspace> matters) {
    List<Workspace> wanted =
        modules.inScope().stream()
            .filter(one -> !asked.contains(one) && matters.test(one))
            .toList();
    Map<SessionKey, Question> questions = new LinkedHashMap<>();
    codebase
        .notes
        .withinLimit(wanted)
        .forEach(
            one -> questions.put(modules.keyOf(one), call.question(call.arguments, List.of())));
    asked.addAll(wanted);
    codebase
        .sessions
        .askEach(questions)
        .forEach(
            (key, answer) -> {
              try {
                answers.put(key, withoutDroppedPackages(key, answer.get()));
              } catch (LoadFailure failure) {
                failures.add(failure);
              }
            });
  }

  /**
   * Removes the matches in packages that nothing imports any more. gopls keeps those packages, but
   * a new session would not have them.
   */
  private ToolAnswer withoutDroppedPackages(SessionKey key, ToolAnswer answer) {
    if (!codebase.sessions.mayHaveStalePackages(key)) {
      return answer;
    }
    List<Match> all = matchesIn(answer);
    Set<Path> dropped = codebase.sessions.dropped(key, all.stream().map(Match::file).toList());
    if (dropped.isEmpty()) {
      return answer;
    }
    if (all.size() == MAX_MATCHES) {
      // The list is full, so the unwanted matches may have pushed others off its end.
      codebase.sessions.reload(key);
      return codebase.sessions.ask(key, call.question(call.arguments, List.of()));
    }
    String kept =
        all.stream()
            .filter(match -> !dropped.contains(match.file))
            .map(match -> match.line + "\n")
            .collect(joining());
    return ToolAnswer.of(kept.isEmpty() ? NONE : HEADING + kept);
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
    return answers.values().stream().flatMap(answer -> matchesIn(answer).stream()).toList();
  }

  private static List<Match> matchesIn(ToolAnswer answer) {
    List<Match> all = new ArrayList<>();
    String text = answer.text();
    if (answer.isError() || text.equals(NONE)) {
      return all;
    }
    for (String line :
        text.substring(text.startsWith(HEADING) ? HEADING.length() : 0).split("\n", 0)) {
      Matcher match = LINE.matcher(line);
      if (!match.matches()) {
        throw new UnreadableAnswer("go_search", line);
      }
      all.add(new Match(line, match.group(1), match.group(2), Path.of(match.group(3)), all.size()));
    }
    return all;
  }

  /**
   * Merges the matches of several modules. gopls gives no scores, so they are sorted by how close
   * the name is, then with the repository's first, and then by their rank in their own answer.
   */
  private String merged(List<Match> matches) {
    Set<String> seen = new HashSet<>();
    return matches.stream()
        .sorted(
            Comparator.comparingInt(this::nameDistance)
                .thenComparing(match -> !isInRepository(match))
                .thenComparingInt(Match::rank))
        .filter(match -> seen.add(match.name + match.kind + codebase.sources.real(match.file)))
        .limit(MAX_MATCHES)
        .map(match -> match.line + "\n")
        .collect(joining());
  }

  private int nameDistance(Match match) {
    return match.lastName().equals(name) ? 0 : containsName(match.lastName()) ? 1 : 2;
  }

  private boolean containsName(String text) {
    return text.toLowerCase(Locale.ROOT).contains(name.toLowerCase(Locale.ROOT));
  }

  private boolean isInRepository(Match match) {
    return modules.all().stream().anyMatch(one -> match.file.startsWith(one.root()));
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
            .flatMap(key -> codebase.sessions.excludedFiles(key, hasName).stream())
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
