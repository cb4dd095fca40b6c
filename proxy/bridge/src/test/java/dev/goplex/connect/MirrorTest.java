package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MirrorTest {
  @TempDir Path folder;

  @Test
  void aNewVersionReplacesTheReadOnlyCopy() throws IOException {
    Mirror mirror = new Mirror(folder);

    mirror.store("/go/a.go\0one".getBytes(UTF_8));
    mirror.store("/go/a.go\0t\0wo".getBytes(UTF_8));

    assertThat(folder.resolve("go/a.go")).hasContent("t\0wo");
    assertThat(Files.getPosixFilePermissions(folder.resolve("go/a.go")))
        .containsExactly(PosixFilePermission.OWNER_READ);
  }

  @Test
  void nothingIsWrittenOutsideIt() {
    Mirror mirror = new Mirror(folder.resolve("mirror"));

    for (String payload : List.of("/../a\0x", "/a/../../mirror2/a\0x", "/\0x", "\0x", "/a")) {
      assertThatThrownBy(() -> mirror.store(payload.getBytes(UTF_8)))
          .hasMessageContaining("does not belong");
    }
    assertThat(folder).isEmptyDirectory();
  }
}
