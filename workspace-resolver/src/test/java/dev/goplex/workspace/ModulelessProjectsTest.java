package dev.goplex.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModulelessProjectsTest {
  private final Map<String, String> environment = new HashMap<>();
  private Path top;

  @BeforeEach
  void layOut(@TempDir Path scratch) throws IOException {
    top = scratch.toRealPath();
    environment.put("HOME", top + "/home");
    environment.put("GOENV", top + "/env");
    String files =
        """
        home/.git/HEAD home/WORKSPACE home/stray.go home/notes/a.txt
        home/go/src/ex.test/a/a.go home/go/src/github.com/o/p/a/a.go
        home/go/src/ex.test/repo/.git/HEAD home/go/src/ex.test/repo/a/a.go
        home/go/src/ex.test/mods/.git/HEAD home/go/src/ex.test/mods/m/go.mod home/go/src/ex.test/mods/m/m.go
        own/.git/HEAD own/src/a/a.go own/docs/a.txt
        git/.git/HEAD git/a/a.go git/bazel/MODULE.bazel git/bazel/a/a.go git/bazel/web/a.js
        java/WORKSPACE java/A.java java/testdata/a.go bare/a/a.go
        """;
    for (String file : files.strip().split("\\s+", -1)) {
      write(file, "");
    }
  }

  @ParameterizedTest
  @CsvSource({
    // GO111MODULE, folder, root
    "off,  home/go/src/ex.test/repo/a,   home/go/src/ex.test/repo",
    "auto, home/go/src/ex.test/repo/a,   home/go/src/ex.test/repo",
    "on,   home/go/src/ex.test/repo/a,",
    "'',   home/go/src/ex.test/repo/a,",
    "off,  home/go/src/ex.test/a,        home/go/src/ex.test",
    "off,  home/go/src/github.com/o/p/a, home/go/src/github.com/o/p",
    "off,  home/go/src/github.com/o,     home/go/src/github.com/o",
    "off,  home/go/src,                  home/go/src",
    "off,  home/go/src/ex.test/mods,     home/go/src/ex.test/mods",
    "auto, home/go/src/ex.test/mods,     home/go/src/ex.test/mods/m",
    "off,  own/src/a,                    own/src",
    "off,  own,                          own/src",
    "off,  own/docs,",
    "off,  home,",
    "off,  bare/a,",
  })
  void findsInGopath(String mode, String folder, String root) {
    environment.put("GO111MODULE", mode);
    environment.put("GOPATH", top + "/home/go:relative:" + top + "/own");

    assertRoot(folder, root);
  }

  @ParameterizedTest
  @CsvSource({
    // GOPACKAGESDRIVER, folder, root
    "driver,            git/bazel/a,   git/bazel",
    "driver,            git/bazel/web, git/bazel",
    "driver,            git/a,         git",
    "driver,            bare,          bare",
    "driver,            java,",
    "driver,            home,",
    "driver,            home/notes,",
    "driver,            /,",
    "off,               git/a,",
    "$GOPACKAGESDRIVER, git/a,",
  })
  void findsWithADriver(String driver, String folder, String root) {
    environment.put("GOPACKAGESDRIVER", driver);

    assertRoot(folder, root);
  }

  @Test
  void fileOfGoEnvCountsUnlessTheEnvironmentOverridesIt() throws IOException {
    write("env", "GO111MODULE=on\nGO111MODULE=off\nGO111MODULES=on\n");
    assertRoot("home/go/src/ex.test/a", "home/go/src/ex.test");

    environment.put("GO111MODULE", "on");
    assertRoot("home/go/src/ex.test/a", null);

    environment.remove("GO111MODULE");
    environment.put("GOENV", "off");
    assertRoot("home/go/src/ex.test/a", null);
  }

  @Test
  void fileHasAWorkspaceOnlyIfTheRootIsMarked() {
    environment.put("GOPACKAGESDRIVER", "driver");
    WorkspaceFinder finder = new WorkspaceFinder(environment);

    assertThat(finder.enclosing(top.resolve("git/a/a.go")).root()).isEqualTo(top.resolve("git"));
    assertThat(finder.enclosing(top.resolve("bare/a/a.go"))).isNull();
  }

  private void assertRoot(String folder, String root) {
    assertThat(new WorkspaceFinder(environment).find(top.resolve(folder)))
        .isEqualTo(root == null ? null : new Workspace(top.resolve(root), null));
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(top.resolve(name).getParent());
    Files.writeString(top.resolve(name), text);
  }
}
