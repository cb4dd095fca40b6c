package dev.goplex.builds;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildCoverTest {
  private static final Build LINUX =
      new Build(new Port("linux", "amd64"), true, Set.of(), Set.of("gc"));

  /** A file is a name, or a constraint after an equals sign. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a_windows.go, b_arm64.go; GOOS=windows GOARCH=arm64",
        "=!linux, =!windows && !linux, a_freebsd.go; GOOS=freebsd GOARCH=amd64",
        "=e2e, =slow; -tags=e2e,slow",
        "=e2e, a_windows.go; GOOS=windows GOARCH=amd64 -tags=e2e",
        "=a && !b, =b; -tags=a + -tags=b",
        "a_windows.go, a_darwin.go, b_386.go, b_arm64.go; GOOS=windows GOARCH=386 + GOOS=darwin GOARCH=arm64",
      })
  void choosesTheFewestBuilds(String files, String builds) {
    assertThat(describe(new BuildCover(LINUX, any -> true, false).of(needs(files), List.of())))
        .isEqualTo(builds);
  }

  @Test
  void aBuildThatWouldNotCompileIsNotMadeUp() {
    BuildCover cover = new BuildCover(LINUX, build -> build.tags().size() < 2, false);

    assertThat(describe(cover.of(needs("=sqlite, =postgres"), List.of())))
        .isEqualTo("-tags=sqlite + -tags=postgres");
  }

  @Test
  void aTaggedFileStaysOnTheOwnPortIfTypesMatter() {
    BuildCover cover = new BuildCover(LINUX, any -> true, true);

    assertThat(describe(cover.of(needs("=e2e, a_windows.go"), List.of())))
        .isEqualTo("GOOS=windows GOARCH=amd64 + -tags=e2e");
  }

  @Test
  void aLoadedBuildIsUsedAsItIs() {
    Build darwin = LINUX.forPort(new Port("darwin", "amd64"), Set.of());

    assertThat(
            describe(
                new BuildCover(LINUX, any -> true, false)
                    .of(needs("=!linux, b_arm64.go"), List.of(darwin))))
        .isEqualTo("GOOS=darwin GOARCH=amd64 + GOOS=linux GOARCH=arm64");
  }

  @Test
  void everyFileIsInTheBuildThatWasChosenForIt() {
    List<String> kinds =
        List.of(
            "a_windows.go",
            "a_js.go",
            "a_arm.go",
            "a_s390x.go",
            "a_aix.go",
            "=!cgo",
            "=!unix",
            "=x",
            "=!x && y",
            "=z && darwin",
            "=x && (plan9 || 386)");
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      List<BuildCover.Need> needs =
          needs(random.ints(6, 0, kinds.size()).mapToObj(kinds::get).collect(joining(", ")));

      List<BuildCover.Choice> choices =
          new BuildCover(LINUX, any -> true, random.nextBoolean()).of(needs, List.of());

      assertThat(choices)
          .allMatch(choice -> choice.files().stream().allMatch(choice.build()::includes));
      assertThat(choices.stream().flatMap(choice -> choice.files().stream())).hasSameSizeAs(needs);
    }
  }

  private static List<BuildCover.Need> needs(String files) {
    return Stream.of(files.split(", ", -1))
        .map(
            file ->
                file.startsWith("=")
                    ? new ConstrainedFile(
                        Path.of("a.go"), "a", "//go:build " + file.substring(1), false)
                    : new ConstrainedFile(Path.of(file), "a", "", false))
        .map(file -> new BuildCover.Need(file, List.of(), List.of()))
        .toList();
  }

  private static String describe(List<BuildCover.Choice> choices) {
    return choices.stream()
        .map(choice -> choice.build().describeBeyond(LINUX).replace(" CGO_ENABLED=0", ""))
        .collect(joining(" + "));
  }
}
