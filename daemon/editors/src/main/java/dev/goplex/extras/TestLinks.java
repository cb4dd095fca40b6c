package dev.goplex.extras;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Option;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.TestFirst;
import dev.goplex.syntax.TestNames;
import dev.goplex.text.Positions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lenses and code actions that lead from a function to its tests, and from a test back. */
final class TestLinks implements Extra {
  static final String CODE_LENS = "textDocument/codeLens";
  private static final String KIND = "source.goToTest";
  private static final String GO_TO = "Go to ";
  private static final List<String> TEST_KINDS = List.of("Test", "Benchmark", "Fuzz", "Example");
  private static final int MAX_ACTIONS = 20;

  private record Declared(Path path, GoFile file, Declaration declaration) {
    String name() {
      return declaration.fullName();
    }

    /** The kind of test, such as {@code Benchmark}; empty if the declaration is not a test. */
    String testKind() {
      return TestFirst.isTest(path) ? TestNames.kind(declaration) : "";
    }

    JsonNode range() {
      return Positions.range(file.text, declaration.name().start(), declaration.name().end());
    }
  }

  private record Link(Declared from, Declared to) {}

  @Override
  public Option option() {
    return Option.TEST_LINKS;
  }

  @Override
  public boolean mayApply(GoFileRequest fileRequest, byte[] answer) {
    return (fileRequest.method.equals(CODE_LENS) || fileRequest.wantsActions(KIND))
        && !TextScan.contains(answer, "\"title\":\"" + GO_TO);
  }

  @Override
  public Optional<JsonNode> improve(GoFileRequest fileRequest, JsonNode answer) {
    List<Link> links = links(fileRequest);
    List<JsonNode> added =
        fileRequest.method.equals(CODE_LENS)
            ? lenses(fileRequest, links)
            : actions(fileRequest, links);
    return added.isEmpty() ? Optional.empty() : Optional.of(Json.array(answer).addAll(added));
  }

  /**
   * The links that start in the requested file, in source order. The links of one function are
   * sorted by kind of test, and then shortest name first.
   */
  private static List<Link> links(GoFileRequest fileRequest) {
    PackageFolder folder = new PackageFolder(fileRequest);
    boolean fromTestFile = TestFirst.isTest(fileRequest.path);
    List<Declared> tests =
        declarations(folder.read(true))
            .filter(
                test ->
                    !test.testKind().isEmpty()
                        && (!fromTestFile || test.path.equals(fileRequest.path)))
            .toList();
    if (tests.isEmpty()) {
      return List.of();
    }
    Map<String, List<Declared>> byName =
        declarations(folder.read(false))
            .collect(Collectors.groupingBy(found -> lowerCaseName(found.declaration)));
    List<Link> links = new ArrayList<>();
    for (Declared test : tests) {
      for (Declared subject : subjects(test, byName)) {
        if (fromTestFile) {
          links.add(new Link(test, subject));
        } else if (subject.path.equals(fileRequest.path) && subject.declaration.isCallable()) {
          links.add(new Link(subject, test));
        }
      }
    }
    links.sort(
        Comparator.comparingInt((Link link) -> link.from.declaration.name().start())
            .thenComparingInt(link -> TEST_KINDS.indexOf(link.to.testKind()))
            .thenComparingInt(link -> link.to.name().length())
            .thenComparing(link -> link.to.name())
            .thenComparing(link -> link.to.path));
    return links;
  }

  private static List<Declared> subjects(Declared test, Map<String, List<Declared>> byName) {
    String name = lowerCaseName(test.declaration);
    List<Declared> candidates =
        byName.entrySet().stream()
            .filter(entry -> name.contains(entry.getKey()))
            .flatMap(entry -> entry.getValue().stream())
            .toList();
    List<Declaration> named =
        TestNames.subjects(
            test.declaration, candidates.stream().map(Declared::declaration).toList());
    return candidates.stream().filter(found -> named.contains(found.declaration)).toList();
  }

  private static List<JsonNode> lenses(GoFileRequest fileRequest, List<Link> links) {
    Map<List<Object>, List<Link>> groups = new LinkedHashMap<>();
    for (Link link : links) {
      groups
          .computeIfAbsent(List.of(link.from, link.to.testKind()), group -> new ArrayList<>())
          .add(link);
    }
    List<JsonNode> lenses = new ArrayList<>();
    for (List<Link> group : groups.values()) {
      Link first = group.get(0);
      String rest = group.size() > 1 ? " (+" + (group.size() - 1) + " more)" : "";
      lenses.add(
          Json.object("range", first.from.range(), "command", command(fileRequest, first, rest)));
    }
    return lenses;
  }

  private static List<JsonNode> actions(GoFileRequest fileRequest, List<Link> links) {
    if (links.isEmpty()) {
      return List.of();
    }
    int cursor =
        Positions.offset(links.get(0).from.file.text, fileRequest.params.at("/range/start"));
    return links.stream()
        .filter(link -> link.from.declaration.whole().start() <= cursor)
        .filter(link -> cursor <= link.from.declaration.whole().end())
        .limit(MAX_ACTIONS)
        .map(link -> command(fileRequest, link, ""))
        .<JsonNode>map(
            command ->
                Json.object("title", command.path("title"), "kind", KIND, "command", command))
        .toList();
  }

  private static JsonNode command(GoFileRequest fileRequest, Link link, String rest) {
    return GoTo.command(
        GO_TO + link.to.name() + rest, fileRequest.uri(link.to.path), link.to.range());
  }

  private static Stream<Declared> declarations(Map<Path, GoFile> files) {
    return files.entrySet().stream()
        .flatMap(
            file ->
                file.getValue().declarations().stream()
                    .map(declaration -> new Declared(file.getKey(), file.getValue(), declaration)));
  }

  private static String lowerCaseName(Declaration declaration) {
    return declaration.name().text().toLowerCase(Locale.ROOT);
  }
}
