package dev.goplex.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoFileTest {
  private static final String ODD =
      """
      \uFEFF//go:build linux

      package odd // func NotThis() {}

      import (
      \t. "fmt"
      \t_ `embed`
      )

      var raw = `
      func NorThis() {
      `; var quote, brace = '"', "\\"}"

      /* type Hidden int */
      type (
      \t// Array is no generic.
      \tArray [N * 2]int
      \tSet[T comparable] map[T]struct{}
      \tPointers[T *int,] []T
      \tAlias = Set[int]
      )

      func (s *Set[_]) Größe() func() struct{ n int } { return nil }

      func Assembly(x uint64) uint64
      """;

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void readsOddButValidCode(String lineEnd) {
    GoFile file = new GoFile(ODD.replace("\n", lineEnd));

    assertThat(file.packageName()).isEqualTo("odd");
    assertThat(file.constraint()).isEqualTo("//go:build linux");
    assertThat(file.imports())
        .extracting(one -> one.alias() + one.path())
        .containsExactly(".fmt", "_embed");
    assertThat(file.declarations())
        .extracting(one -> one.fullName() + one.typeParameters())
        .startsWith(
            "raw[]",
            "quote[]",
            "brace[]",
            "Array[]",
            "Set[T]",
            "Pointers[T]",
            "Alias[]",
            "Set.Größe[]",
            "Assembly[]");
    assertThat(file.declarations().get(3).doc()).isEqualTo("// Array is no generic.");
    assertThat(file.declarations().get(6).isAlias()).isTrue();
    assertThat(file.declarations().get(7).signature())
        .isEqualTo("func (s *Set[_]) Größe() func() struct{ n int }");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "func A() {",
        "func A(x int,",
        "func A() { f(1, }",
        "var s = \"open",
        "var r = '",
        "type T struct {",
        "const (",
        "}}})",
        "func",
        "func (",
        "var x = 1 +",
        "import (",
        "type"
      })
  void whatFollowsBrokenCodeIsStillFound(String broken) {
    GoFile file =
        new GoFile("package p\n\n" + broken + "\n\n// B is whole.\nfunc B() {}\n\ntype C int\n");

    assertThat(file.declarations())
        .extracting(Declaration::source)
        .endsWith("func B() {}", "type C int");
  }

  @Test
  void anyDamageLeavesDeclarationsThatCanBeShown() {
    Random random = new Random(1);
    for (int round = 0; round < 3000; round++) {
      StringBuilder text = new StringBuilder(ODD);
      for (int cut = random.nextInt(6); cut >= 0; cut--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at, at + random.nextInt(12), "" + "(){}[]\"`/*\n =,;\\".charAt(random.nextInt(16)));
      }
      for (Declaration found : new GoFile(text.toString()).declarations()) {
        assertThat(text.toString())
            .startsWith(text.substring(0, found.name().start()) + found.name().text());
        assertThat(found.doc() + found.source() + found.typeParameters() + found.isAlias())
            .as("%s", text)
            .contains(found.name().text());
        assertThat(found.signature()).as("%s", text).contains(found.name().text());
      }
    }
  }

  @Test
  void deepNestingNeedsNoStack() {
    GoFile file = new GoFile("package p\nvar A = " + "(".repeat(200_000) + "\nfunc B() {}\n");

    assertThat(file.declarations()).extracting(Declaration::fullName).containsExactly("A", "B");
  }

  @Test
  void readsTheMembersOfAStruct() {
    Declaration type =
        new GoFile(
                "package p\ntype T struct {\n*io.PipeReader `a`\nBox[int]\nA, B [2]int\nF func(x int)\n}")
            .declarations()
            .get(0);

    assertThat(Members.of("T", type.type()))
        .extracting(one -> one.kind() + " " + one.fullName() + " " + one.type().line() + one.tag())
        .containsExactly(
            "EMBEDDED T.PipeReader *io.PipeReader`a`",
            "EMBEDDED T.Box Box[int]",
            "FIELD T.A [2]int",
            "FIELD T.B [2]int",
            "FIELD T.F func(x int)");
  }
}
