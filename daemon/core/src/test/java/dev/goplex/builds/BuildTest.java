package dev.goplex.builds;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildTest {
  private static final Build LINUX =
      new Build(
          new Port("linux", "amd64"), true, Set.of("mine"), Set.of("gc", "go1.24", "amd64.v1"));

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a.go; ''; ''",
        "windows.go; ''; ''",
        "a_unix.go; ''; ''",
        "a_linux_amd64_test.go; //go:build unix && go1.24 && mine; ''",
        "a_windows.go; ''; GOOS=windows GOARCH=amd64 CGO_ENABLED=0",
        "a_windows_386_test.go; ''; GOOS=windows GOARCH=386 CGO_ENABLED=0",
        "a_arm64.go; ''; GOOS=linux GOARCH=arm64 CGO_ENABLED=0",
        "a_android.go; //go:build linux; GOOS=android GOARCH=arm64 CGO_ENABLED=0",
        "a.go; //go:build !linux && !windows; GOOS=darwin GOARCH=arm64 CGO_ENABLED=0",
        "a.go; //go:build !amd64.v1; GOOS=linux GOARCH=arm64 CGO_ENABLED=0",
        "a.go; //go:build !cgo; CGO_ENABLED=0",
        "a.go; //go:build e2e || (a && b); -tags=e2e,mine",
        "a.go; //go:build !(mine || x); -tags=",
        "a.go; //go:build darwin || e2e; -tags=e2e,mine",
        "a.go; // +build js,wasm plan9,nope; GOOS=js GOARCH=wasm CGO_ENABLED=0",
        "a_windows.go; //go:build e2e; GOOS=windows GOARCH=amd64 CGO_ENABLED=0 -tags=e2e,mine",
        "a.go; //go:build ignore; none",
        "a.go; //go:build !go1.24; none",
        "a.go; //go:build gccgo; none",
        "a_zos.go; ''; none",
        "a_windows.go; //go:build linux; none",
        "a.go; //go:build (linux; none",
        "a.go; //go:build linux &&; none",
      })
  void nearestBuildChangesLittle(String name, String constraint, String difference) {
    ConstrainedFile file = new ConstrainedFile(Path.of(name), "a", constraint, false);

    assertThat(describe(LINUX, file)).isEqualTo(difference);
  }

  @Test
  void cgoIsChosenOnlyForTheOwnPort() {
    Build off = new Build(LINUX.port(), false, Set.of(), Set.of());

    assertThat(describe(off, new ConstrainedFile(Path.of("c.go"), "a", "", true)))
        .isEqualTo("CGO_ENABLED=1");
    assertThat(describe(off, new ConstrainedFile(Path.of("c_darwin.go"), "a", "", true)))
        .isEqualTo("none");
  }

  @Test
  void deepNestingIsRefusedAndOverflowsNoStack() {
    String deep = "//go:build " + "(".repeat(100_000) + "linux" + ")".repeat(100_000);

    assertThat(LINUX.includes(new ConstrainedFile(Path.of("a.go"), "a", deep, false))).isFalse();
  }

  private static String describe(Build base, ConstrainedFile file) {
    return base.nearestWith(List.of(file)).map(build -> build.describeBeyond(base)).orElse("none");
  }
}
