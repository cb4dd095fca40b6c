package dev.goplex.syntax;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestNamesTest {
  private static final GoFile PACKAGE =
      new GoFile(
          """
          package p
          type Buffer struct{}
          func (b *Buffer) Bytes() {}
          func (b *Buffer) grow() {}
          func (b *Buffer) Delete() {}
          func Replace() {}
          func Delete() {}
          func DeleteFunc() {}
          func Foo() {}
          func foo() {}
          func bar() {}
          func Main() {}
          """);

  @ParameterizedTest
  @CsvSource({
    "TestFoo, Foo",
    "Test_foo, foo",
    "TestBar, bar",
    "TestBuffer_Bytes, Buffer.Bytes",
    "TestBufferBytes, Buffer.Bytes",
    "TestBufferGrow, Buffer.grow",
    "TestBytes, Buffer.Bytes",
    "TestBuffer, Buffer",
    "TestReplaceGrow, Replace",
    "TestReplace2, Replace",
    "TestDelete, Delete",
    "TestDeleteFunc, DeleteFunc",
    "BenchmarkFoo, Foo",
    "FuzzFoo, Foo",
    "ExampleBuffer_Bytes_second, Buffer.Bytes",
    "TestReplacement, ''",
    "Testfoo, ''",
    "TestMain, ''",
    "Test, ''",
    "checkFoo, ''"
  })
  void aTestIsAboutTheLongestNameThatItStartsWith(String name, String subject) {
    Declaration test = new GoFile("package p\nfunc " + name + "() {}").declarations().get(0);

    assertThat(
            TestNames.subjects(test, PACKAGE.declarations()).stream()
                .map(Declaration::fullName)
                .collect(joining(" ")))
        .isEqualTo(subject);
  }
}
