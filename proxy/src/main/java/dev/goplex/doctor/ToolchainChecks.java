package dev.goplex.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.goplex.state.Installation;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.toolchain.GoplsFinder;
import dev.goplex.toolchain.GoplsVersion;
import dev.goplex.workspace.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Whether Java, Go and gopls run, and Go accepts the workspace. */
record ToolchainChecks(Map<String, String> environment, Path folder) {
  static final String INSTALL_GOPLS = "install it with \"" + GoplsFinder.INSTALL_COMMAND + "\"";

  private static final int PATIENCE_SECONDS = 30;
  private static final int MAX_OUTPUT_BYTES = 2048;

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
      return Finding.ok("go", output(go, "version").replace("go version ", "") + " at " + go);
    } catch (IOException broken) {
      return Finding.fail(
          "go", String.valueOf(broken.getMessage()), "make \"go version\" work in " + folder);
    }
  }

  Finding gopls(Path gopls) throws InterruptedException {
    try {
      String version = output(gopls, "version").lines().findFirst().orElse("");
      String objection = GoplsVersion.objection(gopls, version);
      return objection == null
          ? Finding.ok("gopls", version.replace("golang.org/x/tools/gopls ", "") + " at " + gopls)
          : Finding.explained("gopls", objection, INSTALL_GOPLS);
    } catch (IOException broken) {
      return Finding.fail("gopls", String.valueOf(broken.getMessage()), INSTALL_GOPLS);
    }
  }

  Finding workspace(Workspace workspace) throws InterruptedException {
    try {
      Path go = requireNonNull(BuildEnvironment.of(environment).go());
      return Finding.ok(
          "workspace",
          workspace.root()
              + " ("
              + output(go, "list", "-m").lines().limit(5).collect(joining(", "))
              + ")");
    } catch (IOException refused) {
      return Finding.fail(
          "workspace",
          String.valueOf(refused.getMessage()),
          "correct go.mod, go.work or the environment until \"go list -m\" works in " + folder);
    }
  }

  /** What a program prints. If it fails, so does this, with what it printed on stderr. */
  private String output(Path program, String... arguments)
      throws IOException, InterruptedException {
    List<String> line = Stream.concat(Stream.of(program.toString()), Stream.of(arguments)).toList();
    Process process = new ProcessBuilder(line).directory(folder.toFile()).start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw new IOException(program + " did not finish in " + PATIENCE_SECONDS + " s");
      }
      boolean fine = process.exitValue() == 0;
      InputStream said = fine ? process.getInputStream() : process.getErrorStream();
      String text =
          new String(said.readNBytes(Math.min(said.available(), MAX_OUTPUT_BYTES)), UTF_8).strip();
      if (!fine) {
        throw new IOException(program + " ended with code " + process.exitValue() + ": " + text);
      }
      return text;
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
