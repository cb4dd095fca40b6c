package dev.goplex.doctor;

import dev.goplex.state.Installation;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.toolchain.GoplsFinder;
import dev.goplex.toolchain.GoplsVersion;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Whether Java, Go and gopls run. */
record ToolchainChecks(Map<String, String> environment, Path folder) {
  static final String INSTALL_GOPLS = "install it with \"" + GoplsFinder.INSTALL_COMMAND + "\"";

  private static final int PATIENCE_SECONDS = 30;

  Finding java() {
    String running = System.getProperty("java.version") + " at " + System.getProperty("java.home");
    Path copy = Installation.running().home();
    // The JVM says "sharing" when it has accepted an archive.
    boolean archived =
        Files.exists(copy.resolve("lib/bridge.jsa"))
            && System.getProperty("java.vm.info", "").contains("sharing");
    return archived
        ? Finding.ok("java", running)
        : Finding.warn(
            "java",
            running + " has no class data archive that fits it, so bridges take more memory",
            "run " + copy.resolve("libexec/archive"));
  }

  Finding go() throws InterruptedException {
    Path go = BuildEnvironment.of(environment).go();
    if (go == null) {
      return Finding.explained("go", BuildEnvironment.GO_MISSING, "install Go");
    }
    try {
      return Finding.ok("go", goVersion(go).replace("go version ", "") + " at " + go);
    } catch (IOException broken) {
      return Finding.fail(
          "go", String.valueOf(broken.getMessage()), "make \"go version\" work in " + folder);
    }
  }

  Finding gopls(Path gopls) throws InterruptedException {
    try {
      String version = version(gopls, Map.of()).lines().findFirst().orElse("");
      String objection = GoplsVersion.objection(gopls, version);
      String found = version.replace("golang.org/x/tools/gopls ", "") + " at " + gopls;
      if (GoplsVersion.minorOf(version) > GoplsVersion.NEWEST_TRIED_MINOR) {
        String tried = "v0." + GoplsVersion.NEWEST_TRIED_MINOR + ".0";
        return Finding.warn(
            "gopls",
            found + " is newer than any that this goplex was tried with",
            "if answers fail, update goplex, or run \"go install golang.org/x/tools/gopls@"
                + tried
                + "\"");
      }
      return objection == null
          ? Finding.ok("gopls", found)
          : Finding.explained("gopls", objection, INSTALL_GOPLS);
    } catch (IOException broken) {
      return Finding.fail("gopls", String.valueOf(broken.getMessage()), INSTALL_GOPLS);
    }
  }

  /**
   * The output of {@code go version}. That fails if the module asks for a toolchain that go cannot
   * get. The workspace is then at fault and not go, so the local toolchain is asked instead.
   */
  private String goVersion(Path go) throws IOException, InterruptedException {
    try {
      return version(go, Map.of());
    } catch (IOException perhapsNoToolchain) {
      if (new WorkspaceFinder(environment).find(folder) == null) {
        throw perhapsNoToolchain;
      }
      return version(go, Map.of("GOTOOLCHAIN", "local"));
    }
  }

  private String version(Path program, Map<String, String> variables)
      throws IOException, InterruptedException {
    return new Programs(folder, variables, PATIENCE_SECONDS).output(program, List.of("version"));
  }
}
