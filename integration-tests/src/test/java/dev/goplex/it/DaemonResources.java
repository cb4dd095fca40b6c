package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Patience;
import dev.goplex.harness.Processes;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a JVM holds at rest, after a full collection. {@code heap} is in bytes, by class. */
record DaemonResources(int threads, int descriptors, Map<String, Long> heap) {
  /** The daemon's spare threads end after ten seconds without work. */
  private static final Duration STILLNESS = Duration.ofSeconds(12);

  private static final Pattern ROW = Pattern.compile("(?m)^ *\\d+: +\\d+ +(\\d+) +(\\S+)");

  static DaemonResources of(Sandbox sandbox, long pid) throws IOException {
    LinuxProcess process = new LinuxProcess(pid);
    Patience.await("the daemon to rest").during(STILLNESS).until(() -> Processes.isRunning(pid));
    Path jcmd = Path.of(System.getProperty("java.home"), "bin/jcmd");
    String histogram = sandbox.command(jcmd, pid, "GC.class_histogram").run().orFail().stdout();
    Map<String, Long> heap = new HashMap<>();
    ROW.matcher(histogram)
        .results()
        .forEach(row -> heap.merge(row.group(2), Long.parseLong(row.group(1)), Long::sum));
    assertThat(heap).as("the classes in %s", histogram).isNotEmpty();
    return new DaemonResources(process.threads(), process.descriptors().size(), heap);
  }

  long heapBytes() {
    return heap.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The classes that have gained the most bytes. */
  List<Map.Entry<String, Long>> grownSince(DaemonResources before) {
    Map<String, Long> gains = new HashMap<>(heap);
    gains.replaceAll((type, bytes) -> bytes - before.heap.getOrDefault(type, 0L));
    return gains.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(15)
        .toList();
  }

  @Override
  public String toString() {
    return "%d threads, %d descriptors and %d KB"
        .formatted(threads, descriptors, heapBytes() >> 10);
  }
}
