package dev.goplex.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class QuantitiesTest {
  @Test
  void readsTimes() {
    assertThat(Quantities.millis("250ms")).isEqualTo(250);
    assertThat(Quantities.millis("1.5s")).isEqualTo(1500);
    assertThat(Quantities.millis("1h30m")).isEqualTo(5_400_000);
    assertThat(Quantities.millis("2d")).isEqualTo(172_800_000);
  }

  @Test
  void readsSizes() {
    assertThat(Quantities.bytes("800MiB")).isEqualTo(800L << 20);
    assertThat(Quantities.bytes("1.5 GB")).isEqualTo(3L << 29);
    assertThat(Quantities.bytes("2g")).isEqualTo(2L << 30);
  }

  @Test
  void neverOffAndHugeValuesAreUnlimited() {
    assertThat(Quantities.millis("never")).isEqualTo(Quantities.UNLIMITED);
    assertThat(Quantities.bytes("off")).isEqualTo(Quantities.UNLIMITED);
    assertThat(Quantities.millis("9".repeat(400) + "d")).isEqualTo(Quantities.UNLIMITED);
  }

  @Test
  void refusesAllElse() {
    for (String text : List.of("", "30", "m", "-1m", "1..2m", "1e3m", "1m30", "3w", "NaNm")) {
      assertThat(Quantities.millis(text)).as(text).isEqualTo(-1);
      assertThat(Quantities.bytes(text)).as(text).isEqualTo(-1);
    }
  }
}
