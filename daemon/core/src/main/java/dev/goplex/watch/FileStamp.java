package dev.goplex.watch;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file's metadata. Times are in nanoseconds: {@code modified} is the mtime, and {@code changed}
 * is the ctime, which no program can set. {@code shared} says that the file has several hard links.
 */
record FileStamp(Kind kind, long identity, long size, long modified, long changed, boolean shared) {

  enum Kind {
    FILE,
    FOLDER,
    LINK,
    OTHER
  }

  /** The longest time in which two writes can get the same stamp, on any file system. */
  static final long COARSEST_MILLIS = 2500;

  private static final String UNIX =
      "unix:isRegularFile,isDirectory,isSymbolicLink,dev,ino,nlink,size,lastModifiedTime,ctime";

  /** The stamp of a path; null if nothing readable is there. */
  static @Nullable FileStamp of(Path path, LinkOption... options) {
    try {
      if (File.separatorChar != '/') {
        return portable(Files.readAttributes(path, BasicFileAttributes.class, options));
      }
      Map<String, Object> found = Files.readAttributes(path, UNIX, options);
      Kind kind =
          kind(
              found.get("isRegularFile") instanceof Boolean file && file,
              found.get("isDirectory") instanceof Boolean folder && folder,
              found.get("isSymbolicLink") instanceof Boolean link && link);
      return new FileStamp(
          kind,
          number(found.get("ino")) ^ Long.rotateLeft(number(found.get("dev")), 40),
          number(found.get("size")),
          nanos(found.get("lastModifiedTime")),
          nanos(found.get("ctime")),
          kind == Kind.FILE && number(found.get("nlink")) > 1);
    } catch (IOException absent) {
      return null;
    }
  }

  /** Whether a path still has this stamp. It reads fewer attributes than {@link #of} does. */
  boolean stillMatches(Path path, LinkOption... options) {
    if (File.separatorChar != '/') {
      return equals(of(path, options));
    }
    try {
      // Whatever changes the other attributes changes the ctime.
      Map<String, Object> found = Files.readAttributes(path, "unix:ctime,size", options);
      return nanos(found.get("ctime")) == changed && number(found.get("size")) == size;
    } catch (IOException absent) {
      return false;
    }
  }

  /**
   * Whether the mtime was set back, which can make the go command's package index miss a change.
   */
  boolean isBackdated() {
    return changed - modified > TimeUnit.MILLISECONDS.toNanos(1500);
  }

  /**
   * Whether a further write could still leave the same stamp, on a file system with coarse times.
   */
  boolean isRecent() {
    return System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(changed) < COARSEST_MILLIS;
  }

  private static FileStamp portable(BasicFileAttributes found) {
    long modified = nanos(found.lastModifiedTime());
    Kind kind = kind(found.isRegularFile(), found.isDirectory(), found.isSymbolicLink());
    return new FileStamp(
        kind, nanos(found.creationTime()), found.size(), modified, modified, false);
  }

  private static Kind kind(boolean file, boolean folder, boolean link) {
    return file ? Kind.FILE : folder ? Kind.FOLDER : link ? Kind.LINK : Kind.OTHER;
  }

  private static long number(@Nullable Object value) {
    return ((Number) requireNonNull(value)).longValue();
  }

  private static long nanos(@Nullable Object value) {
    return ((FileTime) requireNonNull(value)).to(TimeUnit.NANOSECONDS);
  }
}
