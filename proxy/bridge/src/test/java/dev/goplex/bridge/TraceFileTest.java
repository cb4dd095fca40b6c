package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceFileTest {
  @Test
  void keepsTheNewestLinesWithinItsBound(@TempDir Path folder) throws IOException {
    TraceFile trace = new TraceFile(folder, "p", 8);
    for (int i = 100; i < 107; i++) {
      trace.write((i + "\n").getBytes(UTF_8));
    }

    Path older = Path.of(trace.path + ".1");
    assertThat(Files.readString(older) + Files.readString(trace.path)).isEqualTo("104\n105\n106\n");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(trace.path)))
        .isEqualTo("rw-------");
  }

  @Test
  void oldTracesGoButThoseOfRunningBridgesStay(@TempDir Path folder) throws IOException {
    Path running =
        Files.createFile(folder.resolve("p-1-" + ProcessHandle.current().pid() + ".trace"));
    for (int i = 10; i < 30; i++) {
      Files.createFile(folder.resolve("p-" + i + "-999999999.trace"));
    }

    assertThat(new TraceFile(folder, "p", 8).path).exists();

    assertThat(folder.toFile().list())
        .hasSize(TraceFile.KEPT_TRACES + 1)
        .contains(running.getFileName().toString(), "p-29-999999999.trace");
  }

  @Test
  void aLineIsBoundedAndHoldsNoTokenOrControlCharacter(@TempDir Path folder) throws IOException {
    StateFolder state = new StateFolder(folder);
    Tracing tracing = new Tracing(true, false, state, "far");
    Files.writeString(state.token(), "near\n");

    assertThat(tracing.line("Sending", "near\n\033far".getBytes(UTF_8)))
        .endsWith("] Sending [token]  [token]\n");
    assertThat(tracing.line("Sending", new byte[3 << 20]))
        .hasSizeLessThan(2 << 20)
        .endsWith("(cut; 3145728 bytes in all)\n");
  }
}
