package dev.goplex.state;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Makes folders and files that only their owner can read. */
public final class PrivateFiles {
  private static final boolean POSIX = File.separatorChar == '/';

  private PrivateFiles() {}

  /** Makes a folder, and any missing above it, with mode 0700. */
  public static Path createFolder(Path folder) throws IOException {
    return folder.toFile().isDirectory()
        ? folder
        : Files.createDirectories(folder, mode("rwx------"));
  }

  /** Opens a file, which is made with mode 0600 if it is missing. */
  public static FileChannel open(Path file, StandardOpenOption how) throws IOException {
    createFolder(requireNonNull(file.getParent()));
    return FileChannel.open(file, Set.of(StandardOpenOption.CREATE, how), mode("rw-------"));
  }

  /** Replaces a file by rename, so that a reader sees the old content or the new. */
  public static void publish(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling("." + ProcessHandle.current().pid() + "-" + System.nanoTime());
    try {
      try (FileChannel out = open(draft, StandardOpenOption.WRITE)) {
        ByteBuffer bytes = ByteBuffer.wrap(content);
        while (bytes.hasRemaining()) {
          out.write(bytes);
        }
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static FileAttribute<?>[] mode(String permissions) {
    return POSIX
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }
}
