package dev.goplex.harness;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A scratch folder. Names are relative to it, and missing parents are made. */
public class Folder {
  private final Path root;

  public Folder(Path root) {
    this.root = Unchecked.get(() -> Files.createDirectories(root).toRealPath());
  }

  static Folder temporary(String prefix) {
    return new Folder(Unchecked.get(() -> Files.createTempDirectory(prefix)));
  }

  /** The real path. */
  public Path root() {
    return root;
  }

  public Path path(String name) {
    return root.resolve(name).normalize();
  }

  public Folder folder(String name) {
    return new Folder(path(name));
  }

  public String read(String name) {
    return Unchecked.get(() -> Files.readString(path(name)));
  }

  /**
   * The files at any depth below a folder, in order; none if it is missing. Unlike {@link
   * Files#walk}, this passes over what a running daemon or git removes meanwhile.
   */
  public List<Path> files(String name) {
    return Stream.ofNullable(path(name).toFile().listFiles())
        .flatMap(Stream::of)
        .map(File::toPath)
        .flatMap(
            entry ->
                Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                    ? files(entry.toString()).stream()
                    : Stream.of(entry).filter(Files::isRegularFile))
        .sorted()
        .toList();
  }

  /** Writes in place: a file that exists keeps its inode. */
  public Path write(String name, String text) {
    return Unchecked.get(() -> Files.writeString(withParents(name), text));
  }

  /** Writes as many editors do: to another file, which is then renamed over this one. */
  public void saveByRename(String name, String text) {
    write(name + ".tmp", text);
    move(name + ".tmp", name);
  }

  /** Writes in place and puts the modification time back, as {@code cp -p} can. */
  public void writeKeepingTime(String name, String text) {
    Unchecked.run(
        () -> {
          var time = Files.getLastModifiedTime(path(name));
          Files.setLastModifiedTime(write(name, text), time);
        });
  }

  /** Writes an executable shell script. */
  public Path script(String name, String body) {
    Path script = write(name, "#!/bin/sh\n" + body + "\n");
    return Unchecked.get(
        () -> Files.setPosixFilePermissions(script, PosixFilePermissions.fromString("rwxr-xr-x")));
  }

  public Path link(String name, Path target) {
    return Unchecked.get(() -> Files.createSymbolicLink(withParents(name), target));
  }

  public void move(String from, String to) {
    Unchecked.run(() -> Files.move(path(from), withParents(to), StandardCopyOption.ATOMIC_MOVE));
  }

  /** Deletes a file, or a folder with all in it. Links are not followed. */
  public void delete(String name) {
    Unchecked.run(
        () -> {
          try (Stream<Path> tree = Files.walk(path(name))) {
            for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
              Files.delete(entry);
            }
          }
        });
  }

  private Path withParents(String name) {
    Unchecked.run(() -> Files.createDirectories(path(name).getParent()));
    return path(name);
  }
}
