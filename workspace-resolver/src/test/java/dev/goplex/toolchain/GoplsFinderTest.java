package dev.goplex.toolchain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoplsFinderTest {
  private Path top;
  private GoplsFinder finder;

  @BeforeEach
  void setUp(@TempDir Path scratch) throws IOException {
    top = scratch.toRealPath();
    finder =
        new GoplsFinder(
            Map.of(
                "PATH", top + "/first:" + top + "/second",
                "GOBIN", top + "/gobin",
                "GOPATH", top + "/one:" + top + "/two",
                "HOME", top + "/home"),
            top.resolve("private"));
  }

  @Test
  void eachPlaceWinsOverTheLaterOnes() throws IOException {
    for (String folder : "private home/go/bin two/bin one/bin gobin second first".split(" ", -1)) {
      Path gopls = program(folder + "/gopls", "");

      assertThat(finder.find(null)).isEqualTo(gopls);
      assertThat(finder.find("")).isEqualTo(gopls);
    }
  }

  @Test
  void passesOverStandInsAndFilesThatCannotRun() throws IOException {
    program("first/gopls", "exec goplex lsp");
    assertThat(program("second/gopls", "").toFile().setExecutable(false)).isTrue();
    Path real = program("gobin/gopls", "");

    assertThat(finder.find(null)).isEqualTo(real);
  }

  @Test
  void namedGoplsIsAPathOrAProgramAndLinksAreResolved() throws IOException {
    Path real = program("second/gopls-next", "");
    Path link = Files.createSymbolicLink(top.resolve("link"), real);

    assertThat(finder.find("gopls-next")).isEqualTo(real);
    assertThat(finder.find(link.toString())).isEqualTo(real);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gopls", "/nowhere/gopls", "/"})
  void failureNamesTheRemedy(String named) {
    assertThatIOException()
        .isThrownBy(() -> finder.find(named))
        .withMessageContainingAll(named, GoplsFinder.INSTALL_COMMAND);
  }

  @Test
  void relativeFoldersAreNeverSearched() {
    assertThat(Executables.folders(".:/a::bin:/b")).containsExactly("/a", "/b");
  }

  private Path program(String name, String body) throws IOException {
    Path file = top.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body);
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }
}
