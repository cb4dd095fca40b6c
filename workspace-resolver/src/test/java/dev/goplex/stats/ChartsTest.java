package dev.goplex.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.settings.SettingsPaths;
import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The weekly files and the charts, from counts going in to bars coming out. */
class ChartsTest {
  private static final LocalDate MONDAY = LocalDate.of(2026, 3, 2);

  private final Path home;
  private final StateFolder state;
  private final WeeklyFiles files;

  ChartsTest(@TempDir Path home) {
    this.home = home;
    state = new StateFolder(home);
    files = new WeeklyFiles(state);
  }

  @Test
  void countsAddUpOverTheDaysAskedFor() throws IOException {
    files.add(MONDAY.minusDays(8), Map.of("cache:hit", 1000L));
    files.add(MONDAY.minusDays(2), Map.of("cache:hit", 100L));
    files.add(MONDAY.minusDays(1), Map.of("cache:hit", 10L));
    files.add(MONDAY, Map.of("cache:hit", 1L));
    files.add(MONDAY, Map.of("cache:hit", 1L));

    assertThat(draw(1).counters()).containsEntry("cache:hit", 12L);
    assertThat(draw(7).counters()).containsEntry("cache:hit", 112L);
    assertThat(draw(10_000).counters()).containsEntry("cache:hit", 1112L);
    assertThat(draw(7).problems()).isEmpty();
  }

  @Test
  void listedBucketsKeepTheirOrderAndOthersGoBySize() throws IOException {
    files.add(
        MONDAY,
        Map.of(
            "cache:miss",
            5L,
            "cache:odd",
            1L,
            "client:codex",
            1L,
            "client:zed",
            2L,
            "client/x:y",
            9L));

    assertThat(buckets("Answer cache"))
        .containsExactly(new Chart.Bucket("hit", 0), new Chart.Bucket("miss", 5));
    assertThat(buckets("Clients"))
        .containsExactly(new Chart.Bucket("zed", 2), new Chart.Bucket("codex", 1));
  }

  @Test
  void stacksThatAgreeToTheDepthAreOneBar() throws IOException {
    String top = "Bug\na\nb\nc\nd";
    files.add(
        MONDAY, Map.of("error/internal:" + top + "\ne", 1L, "error/internal:" + top + "\nf", 2L));

    assertThat(buckets("Internal errors")).containsExactly(new Chart.Bucket(top, 3));
  }

  @Test
  void oldWeeksAndAbandonedDraftsAreRemoved() throws IOException {
    for (int weeks = 30; weeks >= 0; weeks--) {
      Files.createDirectories(home.resolve("counters"));
      Files.writeString(home.resolve("counters/.123-" + weeks), "{");
      files.add(MONDAY.minusWeeks(weeks), Map.of("cache:hit", 1L));
    }

    // The current week and the lock, too.
    assertThat(home.resolve("counters").toFile().list()).hasSize(WeeklyFiles.KEPT_WEEKS + 2);
    assertThat(draw(10_000).counters()).containsEntry("cache:hit", WeeklyFiles.KEPT_WEEKS + 1L);
  }

  @Test
  void namesInAFileAreBounded() throws IOException {
    Map<String, Long> many = new TreeMap<>();
    IntStream.range(0, WeeklyFiles.MAX_NAMES_A_DAY + 50).forEach(i -> many.put("x:" + i, 1L));
    files.add(MONDAY, many);

    assertThat(draw(1).counters())
        .hasSize(WeeklyFiles.MAX_NAMES_A_DAY + 1)
        .containsEntry(WeeklyFiles.OVERFLOW, 50L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{\"format\":1,\"da",
        "[]",
        "\0\0\0\0\0",
        "{\"format\":1,\"days\":{\"2026-03-02\":3}}",
        "{\"format\":1,\"days\":{\"2026-03-02\":{\"a:b\":-1}}}"
      })
  void damagedFileIsNotedAndCountingGoesOn(String content) throws IOException {
    files.add(MONDAY.minusDays(1), Map.of("cache:hit", 10L));
    Files.writeString(home.resolve("counters/2026-03-02.v1.json"), content);
    assertThat(draw(7).problems())
        .singleElement()
        .asString()
        .contains("2026-03-02.v1.json", "damaged");

    files.add(MONDAY, Map.of("cache:hit", 1L));

    assertThat(draw(7).counters()).isEqualTo(Map.of("cache:hit", 11L));
    assertThat(draw(7).problems()).singleElement().asString().contains(".json.damaged");
  }

  @Test
  void laterFormatIsNotedAndLeftAlone() throws IOException {
    Path later = Files.createDirectories(home.resolve("counters")).resolve("2026-03-02.v2.json");
    Files.writeString(later, "new");
    files.add(MONDAY, Map.of("cache:hit", 1L));

    assertThat(draw(7).problems()).singleElement().asString().contains("a later goplex");
    assertThat(draw(7).counters()).isEqualTo(Map.of("cache:hit", 1L));
    assertThat(later).hasContent("new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void usersChartsComeAfterOurs(String encoding) throws IOException {
    String text =
        "\uFEFFcounter: tool:go_fix\r\ntitle: Café\r\ntype: partition\r\n---\r\nnonsense\r\n---\r\ncounter: c\r\ntitle: Later\r\ntype: stack\r\nversion: v99.0.0";
    Files.write(userCharts(), text.getBytes(encoding));

    assertThat(draw(7).charts()).last().extracting(Chart::title).isEqualTo("Café");
    assertThat(draw(7).problems()).singleElement().asString().startsWith(userCharts() + ":5: ");
  }

  @Test
  void hugeChartFileIsRefused() throws IOException {
    Files.writeString(userCharts(), "#".repeat(Charts.MAX_FILE_BYTES + 1));

    assertThat(draw(7).problems()).singleElement().asString().contains("larger than 256 KiB");
    assertThat(draw(7).charts()).isNotEmpty();
  }

  private Path userCharts() throws IOException {
    return Files.createDirectories(SettingsPaths.userFolder(home)).resolve("charts.txt");
  }

  private List<Chart.Bucket> buckets(String title) {
    return draw(7).charts().stream()
        .filter(chart -> chart.title().equals(title))
        .findFirst()
        .orElseThrow()
        .buckets();
  }

  private Charts draw(int days) {
    return Charts.draw(
        state, home, Duration.ofDays(days), MONDAY.atTime(12, 0).toInstant(ZoneOffset.UTC));
  }
}
