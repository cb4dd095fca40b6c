package dev.goplex.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the fuzzer's seeds and all that it has ever found. */
class KeptInputsTest {
  static Set<String> targets() {
    return new TreeSet<>(FuzzTargets.ALL.keySet());
  }

  @ParameterizedTest
  @MethodSource("targets")
  void noKeptInputShowsAFault(String target) throws Exception {
    try (Stream<Path> inputs =
        Files.list(Path.of(getClass().getResource("/fuzz/" + target).toURI()))) {
      assertThat(inputs.toList())
          .isNotEmpty()
          .allSatisfy(input -> FuzzTargets.ALL.get(target).check(Files.readAllBytes(input)));
    }
  }
}
