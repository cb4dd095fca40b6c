package dev.goplex.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.goplex.state.FileTrees;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The folders that setup has made for clients' files, so that its removal can take them away again.
 */
public final class MadeFolders {
  private static final int MAX_BYTES = 1 << 20;

  private final Path list;

  public MadeFolders(StateFolder state) {
    list = state.root().resolve("backups/made-folders");
  }

  /** To be called before a file is written. */
  public void noteMissingAbove(Path file) throws IOException {
    List<Path> missing =
        Stream.iterate(file.getParent(), Objects::nonNull, Path::getParent)
            .takeWhile(Files::notExists)
            .toList();
    if (!missing.isEmpty()) {
      write(Stream.concat(read().stream(), missing.stream()).distinct().toList());
    }
  }

  /** Deletes the recorded folders that are empty. */
  public void deleteEmpty() throws IOException {
    List<Path> folders = read();
    if (!folders.isEmpty()) {
      FileTrees.deleteEmpty(folders);
      write(folders.stream().filter(Files::exists).toList());
    }
  }

  private List<Path> read() throws IOException {
    byte[] stored = UserFiles.read(list, MAX_BYTES);
    return stored == null
        ? List.of()
        : Stream.of(new String(stored, UTF_8).split("\0", -1))
            .map(Path::of)
            .filter(Path::isAbsolute)
            .toList();
  }

  private void write(List<Path> folders) throws IOException {
    PrivateFiles.publish(
        list, folders.stream().map(Path::toString).collect(joining("\0")).getBytes(UTF_8));
  }
}
