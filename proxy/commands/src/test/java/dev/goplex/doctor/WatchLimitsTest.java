package dev.goplex.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchLimitsTest {
  @ParameterizedTest
  @CsvSource({
    "900,3,100,OK,''",
    "900,3,101,WARN,max_user_watches=2002",
    "0,8,1,WARN,max_user_instances=17"
  })
  void warnsWhenTheWorkspaceDoesNotFit(
      long watches, long instances, long folders, Finding.Status status, String remedy) {
    Finding finding = new WatchLimits(1000, 8, watches, instances).judge(folders);

    assertThat(finding.status()).isEqualTo(status);
    assertThat(finding.remedy()).contains(remedy);
  }
}
