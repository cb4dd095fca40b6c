package dev.goplex.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.goplex.state.FileTrees;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.Executables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A small Go program that starts {@code goplex-lsp}. VS Code's Go extension runs {@code go version
 * -m} on its gopls, and calls it outdated unless the user's own Go, or a later one, has built it.
 */
public final class VsCodeStarter {
  private static final int BUILD_MINUTES = 5;

  private final Map<String, String> environment;

  public VsCodeStarter(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Whether there is a go command to build it with. */
  boolean canBeBuilt() {
    return go() != null;
  }

  Path folder() {
    return StateFolder.of(environment).root().resolve("vscode");
  }

  /** Whether setup writes the starter's path into this file. */
  public boolean isNamedBy(ClientFile file) {
    return file.bin().equals(CommandPaths.prefix(folder()));
  }

  /** Builds it anew, since Go may have been upgraded. */
  public void build() throws IOException {
    try (InputStream source =
        requireNonNull(VsCodeStarter.class.getResourceAsStream("starter.go"))) {
      PrivateFiles.publish(folder().resolve("starter.go"), source.readAllBytes());
    }
    PrivateFiles.publish(
        folder().resolve("go.mod"), "module goplex-lsp\n\ngo 1.18\n".getBytes(UTF_8));
    String target =
        CommandPaths.of(CommandPaths.installed(environment), LanguageServerEntry.PROGRAM);
    PrivateFiles.publish(folder().resolve("target"), target.getBytes(UTF_8));

    Path log = folder().resolve("build.log");
    ProcessBuilder builder =
        new ProcessBuilder(String.valueOf(go()), "build", "-buildvcs=false", ".")
            .directory(folder().toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // The user's Go settings may target another system. GOENV is turned off too, because empty
    // variables would not override "go env -w".
    builder.environment().keySet().removeAll(List.of("GOOS", "GOARCH", "GOFLAGS", "GO111MODULE"));
    builder.environment().putAll(Map.of("GOENV", "off", "GOWORK", "off", "GOTOOLCHAIN", "local"));
    Process build = builder.start();
    try {
      if (!build.waitFor(BUILD_MINUTES, TimeUnit.MINUTES) || build.exitValue() != 0) {
        throw new IOException("go could not build the starter of goplex-lsp; see " + log);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("the build was interrupted", e);
    } finally {
      build.destroy();
    }
  }

  public void delete() throws IOException {
    FileTrees.delete(folder());
  }

  private @Nullable Path go() {
    return Executables.find(environment.get("PATH"), "go");
  }
}
