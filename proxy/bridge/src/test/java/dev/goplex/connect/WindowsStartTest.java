package dev.goplex.connect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.wire.DaemonRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WindowsStartTest {
  @Test
  void onlyANewRecordShowsThatTheDaemonListens(@TempDir Path folder) throws IOException {
    Path record = folder.resolve("a.record");
    new DaemonRecord(6, 20000, "stale").publish(record);
    WindowsStart start = new WindowsStart(record, Files.createFile(folder.resolve("start.log")));
    assertThat(start.outcome()).isNull();

    new DaemonRecord(7, 20000, "new").publish(record);

    assertThat(start.outcome()).isEmpty();
  }

  @Test
  void aComplaintCountsOnceItsLineIsWhole(@TempDir Path folder) throws IOException {
    Path output = Files.writeString(folder.resolve("start.log"), "\r\nbu");
    WindowsStart start = new WindowsStart(folder.resolve("a.record"), output);
    assertThat(start.outcome()).isNull();

    Files.writeString(output, "sy\r\n", StandardOpenOption.APPEND);

    assertThat(start.outcome()).isEqualTo("busy");
  }
}
