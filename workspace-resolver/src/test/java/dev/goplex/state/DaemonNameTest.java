package dev.goplex.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DaemonNameTest {
  private static final Path GOPLS = Path.of("/bin/gopls");

  /** Ports end up in users' configs, so the hash may never change. These are FNV's own vectors. */
  @ParameterizedTest
  @CsvSource({"'', cbf29ce484222325", "a, af63dc4c8601ec8c", "foobar, 85944171f73967e8"})
  void hashIsFnv1a(String text, String hash) {
    assertThat(Long.toHexString(Fingerprint.of(text))).isEqualTo(hash);
  }

  @Test
  void projectsSpreadOverPortsBelowTheEphemeralRange() {
    List<DaemonName> names =
        IntStream.range(0, 1000)
            .mapToObj(i -> DaemonName.ofProject(GOPLS, Path.of("/src/p" + i)))
            .toList();

    assertThat(names).extracting(DaemonName::key).doesNotHaveDuplicates();
    assertThat(names.stream().map(DaemonName::firstPort).distinct().count()).isGreaterThan(900);
    assertThat(names)
        .allMatch(name -> name.port(0) >= 20000 && name.port(DaemonName.PORTS_TRIED) < 32768);
  }

  @Test
  void goplsAndScopeArePartOfTheName() {
    Path root = Path.of("/p");

    assertThat(DaemonName.ofProject(GOPLS, root))
        .isEqualTo(DaemonName.ofProject(GOPLS, root))
        .isNotEqualTo(DaemonName.ofProject(Path.of("/other/gopls"), root))
        .isNotEqualTo(DaemonName.ofMachine(GOPLS, new StateFolder(root)));
  }

  @ParameterizedTest
  @CsvSource({"9000, 0, 9000", "9000, 3, 9003", "65535, 0, 65535", "65535, 1, 20001"})
  void seriesStaysAmongValidPorts(int first, int attempt, int port) {
    assertThat(DaemonName.ofPort(first).port(attempt)).isEqualTo(port);
  }
}
