package dev.goplex.toolchain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildEnvironmentTest {
  @ParameterizedTest
  @CsvSource({
    "GOFLAGS,         -tags=a,    {GOFLAGS=-tags=a}",
    "CGO_ENABLED,     0,          {CGO_ENABLED=0}",
    "PKG_CONFIG_PATH, /p,         {PKG_CONFIG_PATH=/p}",
    "GOPATH,          /p,         {GOPATH=/p}",
    "XDG_CONFIG_HOME, /c,         {XDG_CONFIG_HOME=/c}",
    "GOPATH,          /h/go,      {}",
    "XDG_CONFIG_HOME, /h/.config, {}",
    "GOOS,            '',         {}",
    "GOOGLE_API_KEY,  secret,     {}",
    "TMPDIR,          /t,         {}",
  })
  void keepsOnlyWhatChangesAnswers(String name, String value, String kept) {
    assertThat(BuildEnvironment.of(Map.of("HOME", "/h", name, value)).variables())
        .hasToString(kept);
  }

  @Test
  void oneGoReachedInThreeWaysIsOneEnvironment(@TempDir Path scratch) throws IOException {
    Path top = scratch.toRealPath();
    Path go = program(top.resolve("sdk/bin/go"));
    Files.createSymbolicLink(top.resolve("go"), go);

    assertThat(
            Stream.of(
                    Map.of("PATH", top + "/sdk/bin"),
                    Map.of("PATH", top + ""),
                    Map.of("GOROOT", top + "/sdk"))
                .map(BuildEnvironment::of))
        .containsOnly(new BuildEnvironment(go, Map.of()));
  }

  @Test
  void versionManagersShimKeepsItsName(@TempDir Path scratch) throws IOException {
    Path top = scratch.toRealPath();
    Map<String, String> environment = Map.of("PATH", top.toString());
    assertThat(BuildEnvironment.of(environment).go()).isNull();

    Path shim = Files.createSymbolicLink(top.resolve("go"), program(top.resolve("bin/mise")));
    assertThat(BuildEnvironment.of(environment).go()).isEqualTo(shim);
  }

  private static Path program(Path file) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.setPosixFilePermissions(
        Files.createFile(file), PosixFilePermissions.fromString("rwx------"));
  }
}
