package dev.goplex.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildTagsTest {
  @ParameterizedTest
  @CsvSource({
    "'', slow, -tags=slow",
    "-mod=mod -tags=a, (linux || darwin) && slow && !quick, '-mod=mod  -tags=a,slow'",
    "-tags=slow, slow && go1.22,",
    "'', !(a || b),",
    "'', ignore,",
    "'', windows && arm64,"
  })
  void addsTheTagsThatAFileLacks(String flags, String constraint, String widened) {
    assertThat(BuildTags.widen(flags, "//go:build " + constraint))
        .isEqualTo(Optional.ofNullable(widened));
  }
}
