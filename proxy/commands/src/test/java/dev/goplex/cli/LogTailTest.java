package dev.goplex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTailTest {
  @Test
  void followsALogFromBeforeItsCreationThroughRotation(@TempDir Path folder) throws IOException {
    Path log = folder.resolve("daemon.log");
    List<String> seen = new ArrayList<>();
    LogTail tail = new LogTail(log, seen::add);
    tail.advance();

    Files.writeString(log, "one\ntw");
    tail.advance();
    Files.writeString(log, "o\n", StandardOpenOption.APPEND);
    tail.advance();
    Files.writeString(log, "last\n", StandardOpenOption.APPEND);
    Files.move(log, folder.resolve("old"));
    Files.writeString(log, "longer than before\n");
    tail.advance();
    Files.writeString(log, "cut\n");
    tail.advance();

    tail.close();

    assertThat(seen).containsExactly("one\n", "two\n", "last\n", "longer than before\n", "cut\n");
  }
}
