package dev.goplex.gotools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.session.GoPackage;
import dev.goplex.symbols.Source;
import dev.goplex.symbols.Symbol;
import dev.goplex.syntax.BuildTags;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.TestNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code go_tests_for}. */
final class TestsFor {
  static final GoTool TOOL =
      new GoTool(
          "go_tests_for",
          "List the tests, benchmarks, fuzz tests and examples of a Go symbol, and the command that runs them.",
          GoTool.Kind.CACHED,
          TestsFor::run,
          Parameter.SYMBOL,
          Parameter.CONTEXT);

  private static final int MAX_HELPERS = 20;

  private TestsFor() {}

  private static void run(Call call) {
    Symbol symbol = call.symbol("symbol");
    List<Symbol> named = named(call, symbol);
    List<Symbol> calling =
        calling(call, symbol).stream().filter(test -> !named.contains(test)).toList();
    List<Symbol> all = Stream.concat(named.stream(), calling.stream()).toList();
    call.report.add(call.describe(symbol.place()) + (all.isEmpty() ? " has no tests" : ""));
    list(call, "By name:", named);
    list(call, "Tests that use it:", calling);
    Map<Path, List<Symbol>> byFolder =
        all.stream()
            .collect(
                Collectors.groupingBy(
                    test -> test.source().folder(), LinkedHashMap::new, Collectors.toList()));
    if (!all.isEmpty()) {
      call.report.add("Run from the workspace's root:");
    }
    byFolder.values().forEach(tests -> call.report.add(command(call, tests)));
  }

  private static void list(Call call, String title, List<Symbol> tests) {
    if (!tests.isEmpty()) {
      call.report.add(title);
    }
    tests.forEach(
        test ->
            call.report.add(
                "  " + test.declaration().name().text() + "  " + call.program.where(test.place())));
  }

  private static List<Symbol> named(Call call, Symbol symbol) {
    List<Source> sources =
        call.program.packageOf(symbol.source()).stream()
            .flatMap(
                known ->
                    Stream.concat(known.sources().stream(), known.tests().stream())
                        .map(known.folder()::resolve))
            .sorted()
            .map(call.program::source)
            .toList();
    List<Declaration> declarations =
        Stream.concat(
                Stream.of(symbol),
                sources.stream().filter(source -> !source.isTest()).flatMap(Source::symbols))
            .map(Symbol::declaration)
            .toList();
    // The tests of a type's methods are the type's too.
    Predicate<Declaration> meant =
        subject ->
            subject.equals(symbol.declaration())
                || (symbol.is(Declaration.Kind.TYPE)
                    && symbol.declaration().name().is(subject.owner()));
    return sources.stream()
        .filter(Source::isTest)
        .flatMap(Source::symbols)
        .filter(
            test -> TestNames.subjects(test.declaration(), declarations).stream().anyMatch(meant))
        .toList();
  }

  /** Directly, or through helpers that stand in test files. */
  private static List<Symbol> calling(Call call, Symbol symbol) {
    Set<Symbol> tests = new HashSet<>();
    List<Symbol> used = new ArrayList<>(List.of(symbol));
    for (int i = 0; i < Math.min(used.size(), MAX_HELPERS); i++) {
      ObjectNode params =
          used.get(i).place().parameters().set("context", Json.object("includeDeclaration", false));
      List<JsonNode> inTests =
          call.program
              .ask("textDocument/references", used.get(i).source(), params)
              .valueStream()
              .filter(use -> use.path("uri").asText().endsWith("_test.go"))
              .toList();
      for (Symbol user :
          call.program.places(Json.array(inTests)).stream()
              .flatMap(place -> place.enclosing().stream())
              .toList()) {
        if (!TestNames.kind(user.declaration()).isEmpty()) {
          tests.add(user);
        } else if (!used.contains(user)
            && !Set.of("_", "init", "TestMain").contains(user.declaration().name().text())) {
          used.add(user);
        }
      }
    }
    if (used.size() > MAX_HELPERS) {
      call.report.add(
          "[cut: " + (used.size() - MAX_HELPERS) + " test helpers that use it were not followed]");
    }
    return tests.stream()
        .sorted(Comparator.comparing(Symbol::place, call.program.order()))
        .toList();
  }

  private static String command(Call call, List<Symbol> tests) {
    Source source = tests.get(0).source();
    String folder = call.program.name(source.folder());
    String target =
        Path.of(folder).isAbsolute()
            ? call.program.packageOf(source).map(GoPackage::path).orElse(folder)
            : folder.isEmpty() ? "." : "./" + folder;
    String tags = BuildTags.in(call.program.goFlags());
    String benchmarks = pattern(tests, true);
    return "go test "
        + quoted(target)
        + (tags.isEmpty() ? "" : " -tags " + quoted(tags))
        + " -run "
        + pattern(tests, false)
        + (benchmarks.equals("'^$'") ? "" : " -bench " + benchmarks);
  }

  private static String pattern(List<Symbol> tests, boolean benchmarks) {
    List<String> names =
        tests.stream()
            .map(Symbol::declaration)
            .filter(test -> TestNames.kind(test).equals("Benchmark") == benchmarks)
            .map(test -> test.name().text())
            .distinct()
            .toList();
    return names.size() > 1
        ? "'^(" + String.join("|", names) + ")$'"
        : "'^" + String.join("", names) + "$'";
  }

  private static String quoted(String word) {
    return word.matches("[\\w./,@+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
