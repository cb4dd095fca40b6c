package dev.goplex.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTest {
  @Test
  void fullLogReplacesTheOneBeforeIt(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("daemon.log");
    Log log = new Log(file, false);
    for (String filler : List.of("a", "b")) {
      Files.writeString(file, filler.repeat(4 << 20));

      log.event("last");
      log.event("first");
      log.flush();

      String rotated = Files.readString(folder.resolve("daemon.log.1"));
      assertThat(rotated.substring(0, 1)).isEqualTo(filler);
      assertThat(rotated.substring(4 << 20)).endsWith(" last\n").hasLineCount(1);
      assertThat(Files.readString(file)).endsWith(" first\n").hasLineCount(1);
    }
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void deletedFolderStaysDeleted(@TempDir Path folder) {
    Log log = new Log(folder.resolve("gone/daemon.log"), false);

    log.event("lost");
    log.flush();

    assertThat(folder).isEmptyDirectory();
  }
}
