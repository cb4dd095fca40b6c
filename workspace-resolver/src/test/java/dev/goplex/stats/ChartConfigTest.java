package dev.goplex.stats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChartConfigTest {
  private static final String GOOD = "counter: c:{a,b}\ntitle: Good\ntype: partition\n";

  private final List<String> problems = new ArrayList<>();

  @Test
  void readsEveryKey() {
    List<ChartRecord> records =
        parse(
            """
            # A comment
            ---
            counter: error/internal:{
              b.Late, # another
              a.Early
            }
            title: Bugs: all of them
            description: Where it hurts
            type: stack
            program: example.test/goplex
            issue: https://example.test/1
            issue: https://example.test/2
            version: v0.10.0
            depth: 3
            error: 0.01
            ---
            """);

    assertThat(problems).isEmpty();
    assertThat(records)
        .containsExactly(
            new ChartRecord(
                "Bugs: all of them",
                "Where it hurts",
                "stack",
                "error/internal",
                List.of("b.Late", "a.Early"),
                List.of("https://example.test/1", "https://example.test/2"),
                3,
                "v0.10.0"));
    assertThat(records.get(0).appliesTo("0.9.0")).isFalse();
    assertThat(records.get(0).appliesTo("0.10.0-SNAPSHOT")).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          title: T;type: stack                        | 5: this record has no counter
          counter: c;title:;type: stack               | 6: this record has no title
          ;counter: c;title: T                        | 6: this record has no type
          counter: c;title: T;type: pie               | 7: type is "pie"
          counter: c;colour: red                      | 6: unknown key "colour"
          counter: c;just words                       | 6: expected "key: value"
          counter: c;counter: d                       | 6: counter is given twice
          counter: c:{a,;b                            | 5: the "{" is never closed
          counter: c:{a,,b};title: T;type: stack      | 5: "" is no bucket
          counter: c:{a b};title: T;type: stack       | 5: "a b" is no bucket
          counter: c:{a,{b}};title: T;type: stack     | 5: counter is
          counter: c:{a}{b};title: T;type: stack      | 5: counter is
          counter: c;title: T;type: partition;depth: 2 | 8: only a chart of type stack
          counter: c;title: T;type: stack;depth: 17   | 8: depth is "17"
          counter: c;title: T;type: stack;error: 2    | 8: error is "2"
          counter: c;title: T;type: stack;version: 1  | 8: version is "1"
          counter: c;title: T;type: stack;program: go | 8: program is "go"
          """)
  void badRecordNamesItsLineAndSpoilsNoOther(String lines, String problem) {
    assertThat(parse(GOOD + "---\n" + lines.replace(';', '\n') + "\n---\n" + GOOD)).hasSize(2);
    assertThat(problems).singleElement().asString().startsWith("f:" + problem);
  }

  @Test
  void limitsAreKept() {
    assertThat(parse(GOOD.replace("a,b", "a,".repeat(ChartConfig.MAX_BUCKETS) + "b"))).isEmpty();
    assertThat(parse(GOOD.replace("a,b", "a\n".repeat(ChartConfig.MAX_VALUE_CHARS)))).isEmpty();
    assertThat(parse((GOOD + "---\n").repeat(300))).hasSize(ChartConfig.MAX_RECORDS);

    assertThat(problems)
        .containsExactly(
            "f:1: more than 200 buckets; split the chart",
            "f:1: counter is longer than 4000 characters; shorten it",
            "f:801: more than 200 records; the rest are left out");
  }

  private List<ChartRecord> parse(String text) {
    return ChartConfig.parse("f", text, problems::add);
  }
}
