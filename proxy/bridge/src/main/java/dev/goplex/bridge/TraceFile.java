package dev.goplex.bridge;

import dev.goplex.state.PrivateFiles;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.TreeMap;

/** The file of {@code --trace}: private, of bounded size, and one of a bounded number. */
final class TraceFile {
  static final int MAX_BYTES = 16 << 20;
  static final int KEPT_TRACES = 10;
  private static final String SUFFIX = ".trace";
  private static final String OLDER = ".1";

  final Path path;
  private final int maxBytes;
  private FileOutputStream out;
  private long size;

  TraceFile(Path folder, String program, int maxBytes) throws IOException {
    this.maxBytes = maxBytes;
    prune(PrivateFiles.createFolder(folder));
    path =
        folder.resolve(
            program
                + "-"
                + Instant.now().getEpochSecond()
                + "-"
                + ProcessHandle.current().pid()
                + SUFFIX);
    out = create(path);
  }

  synchronized void write(byte[] line) throws IOException {
    if (size + line.length > maxBytes) {
      out.close();
      Files.move(path, Path.of(path + OLDER), StandardCopyOption.ATOMIC_MOVE);
      out = create(path);
      size = 0;
    }
    out.write(line);
    size += line.length;
  }

  /** Opens the file as a stream, because an interrupt would close a channel. */
  private static FileOutputStream create(Path path) throws IOException {
    PrivateFiles.open(path, StandardOpenOption.WRITE).close();
    return new FileOutputStream(path.toFile());
  }

  /**
   * Deletes the oldest traces to make room for one more. The traces of running bridges are kept.
   */
  private static void prune(Path folder) throws IOException {
    TreeMap<String, Path> ended = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        String name = String.valueOf(file.getFileName());
        if (name.endsWith(SUFFIX) && !isInUse(name)) {
          ended.put(file.toFile().lastModified() + name, file);
        }
      }
    }
    while (ended.size() >= KEPT_TRACES) {
      Path oldest = ended.pollFirstEntry().getValue();
      Files.deleteIfExists(Path.of(oldest + OLDER));
      Files.deleteIfExists(oldest);
    }
  }

  private static boolean isInUse(String name) {
    try {
      String pid = name.substring(name.lastIndexOf('-') + 1, name.length() - SUFFIX.length());
      return ProcessHandle.of(Long.parseLong(pid)).isPresent();
    } catch (NumberFormatException renamedByTheUser) {
      return true;
    }
  }
}
