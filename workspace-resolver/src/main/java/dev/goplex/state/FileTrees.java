package dev.goplex.state;

import dev.goplex.platform.Platform;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;

/** Deletes folder trees. Symbolic links are never followed. */
public final class FileTrees {
  private FileTrees() {}

  /** Deletes a file, a link, or a folder with all in it. It need not exist. */
  public static void delete(Path top) throws IOException {
    if (Files.isDirectory(top, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(top)) {
        for (Path entry : entries) {
          delete(entry);
        }
      }
    } else if (Platform.current() == Platform.WINDOWS) {
      // Windows refuses to delete a read-only file.
      top.toFile().setWritable(true);
    }
    Files.deleteIfExists(top);
  }

  /**
   * Deletes each of these folders that is empty, deepest first, so that a folder that held only
   * empty ones from the list goes too.
   */
  public static void deleteEmpty(Collection<Path> folders) {
    folders.stream()
        .sorted(Comparator.comparingInt(Path::getNameCount).reversed())
        .filter(folder -> Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS))
        .forEach(folder -> folder.toFile().delete());
  }
}
