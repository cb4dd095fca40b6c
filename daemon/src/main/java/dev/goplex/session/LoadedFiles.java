package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.goplex.engine.GoProcesses;
import dev.goplex.state.Fingerprint;
import dev.goplex.watch.Watcher;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * The Go files that gopls loads for a workspace, dependencies included, as the go command lists
 * them.
 */
final class LoadedFiles {
  private static final String FORMAT =
      "{{$d := .Dir}}{{range .GoFiles}}{{$d}}/{{.}}\n{{end}}{{range .CgoFiles}}{{$d}}/{{.}}\n{{end}}";
  private static final long LIMIT_SECONDS = 120;

  private final long[] fingerprints;

  private LoadedFiles(long[] fingerprints) {
    this.fingerprints = fingerprints;
  }

  /** Runs {@code go list}. If that fails, no file counts as loaded, which is slow but safe. */
  static LoadedFiles list(SessionKey key, Watcher.Facts facts) throws IOException {
    Path go = requireNonNull(key.build().go());
    List<String> command =
        new ArrayList<>(
            List.of(
                go.toString(), "list", "-e", "-deps", "-test", "-buildvcs=false", "-f", FORMAT));
    facts.modules().forEach(module -> command.add(module + "/..."));
    ProcessBuilder builder =
        GoProcesses.builder(go, command).directory(key.workspace().root().toFile());
    builder.environment().putAll(GoplsMessages.environment(key.build(), facts.backdated()));
    builder.environment().put("GOPROXY", "off");
    builder.environment().put("GOWORK", Objects.toString(key.workspace().workFile(), "off"));
    Process process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
    process
        .onExit()
        .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
        .thenAccept(late -> late.toHandle().destroyForcibly());
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      return new LoadedFiles(lines.lines().mapToLong(LoadedFiles::fingerprint).sorted().toArray());
    }
  }

  boolean contains(Path file) {
    return Arrays.binarySearch(fingerprints, fingerprint(file.toString())) >= 0;
  }

  private static long fingerprint(String path) {
    return Fingerprint.of(path.replace(File.separatorChar, '/'));
  }
}
