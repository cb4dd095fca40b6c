package dev.goplex.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MachineMemoryTest {
  @ParameterizedTest
  @CsvSource({
    "0::/a/b, a/b/memory.max, max, 4096",
    "0::/a/b, a/memory.max, 2147483648, 1024",
    "0::/, memory.max, 268435456, 512",
    "4:memory:/docker/x, memory/memory.limit_in_bytes, 4294967296, 2048",
    "4:memory:/, memory/memory.limit_in_bytes, 9223372036854771712, 4096",
  })
  void theBudgetIsAQuarterOfTheMachineOrHalfOfTheContainer(
      String group, String file, String limit, long megabytes, @TempDir Path root)
      throws IOException {
    write(root.resolve("proc/meminfo"), "MemTotal:       16777216 kB\nMemFree: 1 kB");
    write(root.resolve("proc/self/cgroup"), "5:cpu:/other\n" + group);
    write(root.resolve("sys/fs/cgroup").resolve(file), limit);

    assertThat(MachineMemory.budget(root) >> 20).isEqualTo(megabytes);
  }

  private static void write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text + "\n");
  }
}
