package dev.goplex.index;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DifferenceTest {
  private static final String USER =
      "package b\nimport \"ex.test/m/a\"\nvar V = a.New()\nfunc show() { fmt.Printf(\"%s\", V) }\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "func F() { g(1) }           # /* c */ func F() { g(1,) }  # ''",
        "func F() { g(1) }           # func F() { g(2) }           # ''",
        "func F() {}                 # func F(n int) {}            # F",
        "func F() {}                 # func G() {}                 # F",
        "type T struct{ A, B int }   # type T struct{ A, B, C int }# A B",
        "type T struct{ A int; B int }# type T struct{ A int; B uint; C int } # B",
        "type I interface{ A() }     # type I interface{ A(); B() }# I",
        "const ( A = iota; B )       # const ( B = iota; A )       # A B",
        "const ( A = 1; B = 2 )      # const ( A = 1; B = 3 )      # B",
        "import r \"math/rand\"; var V r.Rand # import r \"math/rand/v2\"; var V r.Rand # V"
      })
  void namesWhatMeantSomethingElseBefore(String before, String after, String names) {
    Difference difference =
        new Difference(
            Trees.of("a/a.go", "package a\n" + before), Trees.of("a/a.go", "package a\n" + after));

    assertThat(difference.names().stream().map(Name::text).sorted().collect(joining(" ")))
        .isEqualTo(names);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "type T struct{ S string }         # type T struct{ S string; N int }          # true",
        "type T struct{ S string; B bool } # type T struct{ S string; B bool; N int }  # false",
        "type T string                     # type T int                                # true",
        "type T int; func (T) String() string { return a } # type T int              # true",
        "type T int; func (T) Other() {}   # type T int; func (T) Other(n int) {}      # false"
      })
  void vetLooksAgainAtCodeThatMayPrintAChangedType(String before, String after, boolean expected) {
    String head = "package a\nfunc New() (t T) { return }\n";
    Difference difference =
        new Difference(
            Trees.of("a/a.go", head + before, "b/b.go", USER),
            Trees.of("a/a.go", head + after, "b/b.go", USER));

    assertThat(VetImpact.of(difference).contains(Trees.ROOT.resolve("b/b.go"))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "interface{ X() error }      # false",
        "struct{ W, X int }          # false",
        "struct{ X [2]int `tag` }    # false",
        "interface{ X() X }          # true",
        "interface{ X }              # true",
        "struct{ X X }               # true",
        "struct{ *X `tag` }          # true",
        "struct{ X[int] }            # true",
        "struct{ W struct{ V []X } } # true"
      })
  void aMemberIsNoUseOfItsNamesakeInThePackage(String type, boolean usesPackageName) {
    TreeIndex index = Trees.of("a/a.go", "package a\ntype T " + type);
    Path folder = Trees.ROOT.resolve("a");

    assertThat(index.usersOf(new Name(folder, "X", false))).hasSize(usesPackageName ? 1 : 0);
    assertThat(index.usersOf(new Name(folder, "X", true))).hasSize(1);
  }

  @Test
  void aNamesakeInAnotherPackageIsNoUser() {
    TreeIndex index =
        Trees.of(
            "a/a.go",
            "package a\nfunc New() {}",
            "b/b.go",
            USER,
            "c/c.go",
            "package c\nimport \"errors\"\nvar V = errors.New(\"\")",
            "d/d.go",
            "package d\nimport . \"ex.test/m/a\"\nvar D = New");

    assertThat(
            index
                .usersOf(new Name(Trees.ROOT.resolve("a"), "New", false))
                .map(user -> user.unit().name()))
        .containsExactlyInAnyOrder("New", "V", "D");
  }
}
