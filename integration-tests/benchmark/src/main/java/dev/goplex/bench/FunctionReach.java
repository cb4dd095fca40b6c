package dev.goplex.bench;

import dev.goplex.harness.GoModule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Has seeded functions print their numbers, so that one run of all tests shows which tests each of
 * them could make fail.
 */
final class FunctionReach {
  static final Pattern MARK = Pattern.compile("goplex-mark (\\d+)");

  private static final Pattern FUNCTION = Pattern.compile("(?m)^func (?!init\\().* \\{\n");
  private static final Pattern TEST =
      Pattern.compile("(?m)^func (?:\\(.*\\) )?(?:Test|Example|Fuzz).* \\{\n");

  /**
   * A function prints once in each test, and again every 10 ms, since a parallel test goes on
   * later.
   */
  private static final String PRINTER =
      """
      package goplexmark

      import (
      	"sync/atomic"
      	"time"
      )

      var epoch atomic.Int64
      var printed [%d]atomic.Int64

      func init() {
      	Begin()
      	go func() {
      		for range time.Tick(10 * time.Millisecond) {
      			Begin()
      		}
      	}()
      }

      func Begin() { epoch.Add(1) }

      func Mark(n int) {
      	if now := epoch.Load(); printed[n].Swap(now) != now {
      		println("goplex-mark", n)
      	}
      }
      """;

  /** A function, by the offset at which its body begins. */
  record Seeded(String file, int body, String head) {
    /** The text of its file, with a statement first in its body. */
    String with(String text, String statement) {
      return text.substring(0, body) + "\t" + statement + "\n" + text.substring(body);
    }
  }

  final List<Seeded> functions = new ArrayList<>();
  private final GoModule go;

  FunctionReach(GoModule go, int count) {
    this.go = go;
    Random random = new Random(1);
    List<String> files =
        files(".GoFiles").filter(file -> FUNCTION.matcher(go.read(file)).find()).toList();
    while (functions.size() < count) {
      String file = files.get(random.nextInt(files.size()));
      List<MatchResult> all = FUNCTION.matcher(go.read(file)).results().toList();
      MatchResult one = all.get(random.nextInt(all.size()));
      functions.add(new Seeded(file, one.end(), one.group().strip()));
    }
  }

  /** Runs something while all the functions print their marks. */
  <T> T whileMarked(Supplier<T> run) {
    Map<String, String> texts = new HashMap<>();
    Stream.concat(files(".TestGoFiles"), files(".XTestGoFiles"))
        .filter(file -> TEST.matcher(go.read(file)).find())
        .forEach(
            file ->
                texts.put(
                    file, TEST.matcher(go.read(file)).replaceAll("$0\tgoplexmark.Begin()\n")));
    IntStream.range(0, functions.size())
        .boxed()
        .sorted(Comparator.comparing(number -> -functions.get(number).body))
        .forEach(
            number -> {
              Seeded one = functions.get(number);
              texts.put(
                  one.file,
                  one.with(
                      texts.getOrDefault(one.file, go.read(one.file)),
                      "goplexmark.Mark(" + number + ")"));
            });
    String printer = go.go("list", "-m").orFail().stdout().strip() + "/goplexmark";
    texts.forEach(
        (file, text) ->
            go.write(
                file, text.replaceFirst("(?m)^package \\w+", "$0; import \"" + printer + "\"")));
    go.write("goplexmark/mark.go", PRINTER.formatted(functions.size()));
    T result = run.get();
    go.git("checkout", "-q", ".");
    go.git("clean", "-fdq");
    return result;
  }

  private Stream<String> files(String field) {
    return go.go(
            "list", "-f", "{{$d := .Dir}}{{range " + field + "}}{{$d}}/{{.}}\n{{end}}", "./...")
        .stdout()
        .lines()
        .filter(file -> !file.isEmpty());
  }
}
