package dev.goplex.selection;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.goplex.builds.Build;
import dev.goplex.index.Declared;
import dev.goplex.loop.Internal;
import dev.goplex.modules.ImportPaths;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.BuildTags;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One {@code go test} command.
 *
 * @param folder where it runs
 * @param packages relative to the folder, where they can be
 * @param why what the tests have in common, as in "can reach the change"
 * @param runsHere false if it is for another system
 */
@Internal
public record TestRun(
    Path folder,
    Map<String, String> variables,
    List<String> packages,
    List<String> flags,
    int tests,
    String why,
    boolean runsHere) {
  private record Target(Path folder, SessionKey key, Build build) {}

  private record Part(
      Target target, List<Declared> tests, Selection.Reason reason, boolean whole) {}

  /**
   * The commands for some selections, the nearest first. Whole packages with one reason share a
   * command.
   *
   * @param longestPattern a package whose tests' names take more characters than this is run whole
   */
  public static List<TestRun> of(
      Codebase codebase, List<Selection> selections, int longestPattern) {
    Map<Object, List<Part>> commands =
        selections.stream()
            .flatMap(selection -> partsOf(codebase, selection, longestPattern))
            .sorted(
                Comparator.<Part>comparingInt(part -> part.reason.distance())
                    .thenComparing(part -> part.target.folder))
            .collect(
                groupingBy(
                    part ->
                        part.whole
                            ? List.of(part.target.key, part.target.build, part.reason.text())
                            : part,
                    LinkedHashMap::new,
                    toList()));
    return commands.values().stream().map(parts -> of(codebase, parts)).toList();
  }

  /** How many tests the client's builds of some selections have in all. */
  public static long countAll(Codebase codebase, List<Selection> selections) {
    return selections.stream()
        .mapToLong(
            selection -> {
              Predicate<Path> built = codebase.builtIn(selection.key, selection.index);
              return selection.index.folders().stream()
                  .filter(selection.index.layout::isMatched)
                  .flatMap(selection::testsIn)
                  .filter(test -> built.test(test.file()))
                  .count();
            })
        .sum();
  }

  /** Whether it is in the client's own build. */
  public boolean isPlain(SessionKey key) {
    return runsHere
        && !variables.containsKey("CGO_ENABLED")
        && tags().equals(BuildTags.in(key.goFlags()));
  }

  /** A line for a shell in the folder that answers' paths start from. */
  public String line(Codebase codebase) {
    return Stream.of(
            variables.entrySet().stream().map(Object::toString),
            Stream.of("go test"),
            folder.equals(codebase.modules.base())
                ? Stream.<String>of()
                : Stream.of("-C", quoted(codebase.sources.name(folder))),
            Stream.concat(packages.stream(), flags.stream()).map(TestRun::quoted))
        .flatMap(words -> words)
        .collect(joining(" "));
  }

  private String tags() {
    return flags.contains("-tags") ? flags.get(flags.indexOf("-tags") + 1) : "";
  }

  private static Stream<Part> partsOf(Codebase codebase, Selection selection, int longestPattern) {
    Build own = selection.tests.isEmpty() ? null : codebase.sessions.builds.of(selection.key);
    Map<Path, Optional<Build>> builds = new HashMap<>();
    Function<Declared, Optional<Build>> buildOf =
        test ->
            builds.computeIfAbsent(
                test.file(),
                file ->
                    requireNonNull(own).nearestWith(List.of(selection.index.constraintsOf(file))));
    return selection.tests.keySet().stream()
        .filter(test -> buildOf.apply(test).isPresent())
        .collect(
            groupingBy(
                test -> new Target(test.folder(), selection.key, buildOf.apply(test).orElseThrow()),
                LinkedHashMap::new,
                toList()))
        .entrySet()
        .stream()
        .map(
            entry -> {
              Target target = entry.getKey();
              List<Declared> chosen =
                  entry.getValue().stream()
                      .sorted(
                          Comparator.<Declared>comparingInt(
                                  test -> requireNonNull(selection.tests.get(test)).distance())
                              .thenComparing(Declared::file)
                              .thenComparingInt(test -> test.unit().line()))
                      .toList();
              List<Declared> all =
                  selection
                      .testsIn(target.folder)
                      .filter(
                          test -> target.build.includes(selection.index.constraintsOf(test.file())))
                      .toList();
              // A few tests are named even if they are all, which says more.
              boolean whole =
                  chosen.stream().allMatch(Selection::isRun)
                      && ((chosen.size() == all.size() && chosen.size() > 8)
                          || pattern(chosen, true).length() > longestPattern);
              return new Part(
                  target,
                  whole ? all : chosen,
                  requireNonNull(selection.tests.get(chosen.get(0))),
                  whole);
            });
  }

  private static TestRun of(Codebase codebase, List<Part> parts) {
    Part first = parts.get(0);
    SessionKey key = first.target.key;
    Workspace workspace = key.workspace();
    Build own = codebase.sessions.builds.of(key);
    Map<String, String> variables = new LinkedHashMap<>(first.target.build.variablesBeyond(own));
    if (workspace.workFile() == null
        && WorkspaceFinder.nearest(workspace.root(), "go.work") != null) {
      variables.put("GOWORK", "off");
    }
    List<String> flags = new ArrayList<>();
    String tags =
        first.target.build.tags().equals(own.tags())
            ? BuildTags.in(key.goFlags())
            : first.target.build.tagList();
    if (!tags.isEmpty() || !own.tags().isEmpty()) {
      flags.addAll(List.of("-tags", tags));
    }
    if (!first.whole) {
      flags.addAll(List.of("-run", pattern(first.tests, true)));
    }
    if (!first.tests.stream().allMatch(Selection::isRun)) {
      flags.addAll(List.of("-bench", pattern(first.tests, false)));
    }
    return new TestRun(
        workspace.root(),
        variables,
        parts.stream().map(part -> packageOf(workspace, part.target.folder)).toList(),
        flags,
        parts.stream().mapToInt(part -> part.tests.size()).sum(),
        first.reason.text(),
        first.target.build.port().equals(own.port()));
  }

  private static String packageOf(Workspace workspace, Path folder) {
    if (!folder.startsWith(workspace.root())) {
      return ImportPaths.of(folder).orElse(folder.toString());
    }
    String relative =
        workspace.root().relativize(folder).toString().replace(File.separatorChar, '/');
    return relative.isEmpty() ? "." : "./" + relative;
  }

  private static String pattern(List<Declared> tests, boolean run) {
    List<String> names =
        tests.stream()
            .filter(test -> Selection.isRun(test) == run)
            .map(test -> test.unit().name())
            .distinct()
            .toList();
    return names.size() > 1
        ? "^(" + String.join("|", names) + ")$"
        : "^" + String.join("", names) + "$";
  }

  private static String quoted(String word) {
    return word.matches("[\\w./,@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
