package dev.goplex.toolchain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.goplex.platform.Platform;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** How much memory a process holds. */
public final class ProcessMemory {
  private ProcessMemory() {}

  /** Its resident bytes; 0 if it has gone, or the system does not tell. Blocks. */
  public static long resident(long pid) {
    try {
      Path status = Platform.current().proc(pid + "/status");
      String kilobytes =
          status != null
              ? Files.readAllLines(status, ISO_8859_1).stream()
                  .filter(line -> line.startsWith("VmRSS:"))
                  .collect(joining())
              : askPs(pid);
      return Long.parseLong(kilobytes.replaceAll("\\D", "")) << 10;
    } catch (IOException | NumberFormatException unknown) {
      return 0;
    }
  }

  private static String askPs(long pid) throws IOException {
    if (Platform.current() == Platform.WINDOWS) {
      // Windows has no ps, and would look for one in the working directory.
      return "";
    }
    Process ps =
        new ProcessBuilder("ps", "-o", "rss=", "-p", Long.toString(pid))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (InputStream out = ps.getInputStream()) {
      return new String(out.readAllBytes(), ISO_8859_1);
    }
  }
}
