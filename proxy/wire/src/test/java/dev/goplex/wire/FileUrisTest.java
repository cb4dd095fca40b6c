package dev.goplex.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileUrisTest {
  @ParameterizedTest
  @CsvSource({
    "/a/b.go,       file:///a/b.go",
    "/a b/100%#?,   file:///a%20b/100%25%23%3F",
    "/m@v1+x/!a.go, file:///m@v1+x/%21a.go",
  })
  void escapesAsGoplsDoes(Path path, String uri) {
    assertThat(FileUris.of(path)).isEqualTo(uri);
    assertThat(FileUris.toPath(uri)).isEqualTo(path);
  }

  @ParameterizedTest
  @CsvSource({
    "file:/a/b.go,          /a/b.go",
    "file:///m%40v1%2bx,    /m@v1+x",
    "file:///a b/../c.go,   /c.go",
    "file://localhost/a.go, /a.go",
    "file://host/a.go,",
    "file:///a%2,",
    "file:///a%00,",
    "untitled:1,",
    "/a/b.go,",
  })
  void readsOtherSpellings(String uri, Path path) {
    assertThat(FileUris.toPath(uri)).isEqualTo(path);
  }
}
