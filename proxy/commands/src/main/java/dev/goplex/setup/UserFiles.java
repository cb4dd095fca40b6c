package dev.goplex.setup;

import dev.goplex.state.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads and replaces files that belong to the user and to other programs. */
final class UserFiles {
  private static final int MAX_LINKS = 40;

  private UserFiles() {}

  /** Null if there is no such file. */
  static byte @Nullable [] read(Path file, int maxBytes) throws IOException {
    if (Files.notExists(file)) {
      return null;
    }
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw new IOException("it is not a readable file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(maxBytes + 1);
      if (bytes.length > maxBytes) {
        throw new IOException("it is larger than the limit of " + (maxBytes >> 20) + " MiB");
      }
      return bytes;
    }
  }

  /** The file at the end of a chain of links, which need not exist. */
  static Path target(Path file) throws IOException {
    Path target = file;
    for (int links = 0; Files.isSymbolicLink(target); links++) {
      if (links == MAX_LINKS) {
        throw new IOException("it is a loop of symbolic links");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  /** Puts new content in place in one rename, with the old file's mode and owners. */
  static void replace(Path target, byte[] content) throws IOException {
    Files.createDirectories(target.getParent());
    Path draft = target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID());
    boolean existed = Files.exists(target);
    try {
      // The old file may hold secrets; a new one gets the mode that the umask gives.
      try (FileChannel out =
          existed
              ? PrivateFiles.open(draft, StandardOpenOption.WRITE)
              : FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        Channels.newOutputStream(out).write(content);
        out.force(true);
      }
      PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
      if (existed && view != null) {
        PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
        view.setOwner(old.owner());
        view.setGroup(old.group());
        view.setPermissions(old.permissions());
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
