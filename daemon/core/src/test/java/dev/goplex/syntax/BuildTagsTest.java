package dev.goplex.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildTagsTest {
  @ParameterizedTest
  @CsvSource({"'', ''", "-mod=mod -tags=a, a", "'-tags=a --tags=b,c', 'b,c'"})
  void theLastFlagGivesTheTags(String flags, String tags) {
    assertThat(BuildTags.in(flags)).isEqualTo(tags);
  }
}
