package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the package folders that a workspace reaches through a symbolic link inside one of its
 * modules. No {@code go.mod} names those links. The go command follows one only if a file imports
 * it, so the sources must be read. An instance caches what it has read, and is meant for one call.
 * Its methods block.
 */
public final class LinkedPackages {
  /** Links and importers past this many files and folders are not found. */
  private static final int MAX_ENTRIES = 50_000;

  /** Imports that start later in a file are not found. */
  private static final int MAX_HEADER_BYTES = 32 << 10;

  private record Contents(List<Path> links, List<Path> goFiles) {}

  private final Workspace workspace;
  private final Map<Path, Boolean> imported = new HashMap<>();
  private @Nullable Contents contents;

  public LinkedPackages(Workspace workspace) {
    this.workspace = workspace;
  }

  /**
   * The go command's spelling of a file or folder, if it reaches that through a linked package.
   *
   * @param named the path as a client named it, absolute and normalized
   * @param real the same with its links resolved
   */
  public Optional<Path> spell(Path named, Path real) {
    boolean inRoot = workspace.workFile() == null && real.startsWith(workspace.root());
    if (inRoot && named.equals(real)) {
      return Optional.empty();
    }
    boolean inModule = WorkspaceFinder.nearest(real, "go.mod") != null;
    if (!workspace.hasModules()) {
      // Without modules, the client's spelling is the only hint at what GOPATH or a driver says.
      return inRoot || inModule || named.equals(real) ? Optional.empty() : Optional.of(named);
    }
    Path linked = named.equals(real) ? null : throughLink(named, real);
    if (linked != null && (!inModule || isImported(linked))) {
      return Optional.of(linked);
    }
    return inModule ? Optional.empty() : importedLinkTo(real);
  }

  /** The spelling of a path that enters one of the workspace's modules, and then passes a link. */
  private @Nullable Path throughLink(Path named, Path real) {
    Path module = WorkspaceFinder.nearest(named, "go.mod");
    if (module == null) {
      return null;
    }
    Path realModule = RealPaths.of(module);
    Path rest = module.relativize(named);
    return realModule.resolve(rest).equals(real) || !workspace.sourceRoots().contains(realModule)
        ? null
        : workspace.spelled(realModule).resolve(rest);
  }

  private Optional<Path> importedLinkTo(Path real) {
    for (Path link : contents().links) {
      Path target = RealPaths.of(link);
      Path spelled = real.startsWith(target) ? link.resolve(target.relativize(real)) : null;
      if (spelled != null && isImported(spelled)) {
        return Optional.of(spelled);
      }
    }
    return Optional.empty();
  }

  private boolean isImported(Path spelled) {
    Path folder = spelled.toFile().isDirectory() ? spelled : requireNonNull(spelled.getParent());
    return imported.computeIfAbsent(folder, this::hasImporter);
  }

  private boolean hasImporter(Path folder) {
    Path module = WorkspaceFinder.nearest(folder, "go.mod");
    if (module == null) {
      return false;
    }
    String quoted =
        "\"%s/%s\""
            .formatted(
                ModFile.readSpelled(module.resolve("go.mod")).module(),
                module.relativize(folder).toString().replace(File.separatorChar, '/'));
    return contents().goFiles.stream().anyMatch(file -> header(file).contains(quoted));
  }

  /**
   * The links and Go files in the workspace. The files of a linked folder are included, because one
   * linked package may import another. Its subfolders are not, because links may form loops.
   */
  private Contents contents() {
    if (contents != null) {
      return contents;
    }
    Contents found = new Contents(new ArrayList<>(), new ArrayList<>());
    Deque<Path> folders = new ArrayDeque<>(workspace.spelledSourceRoots());
    for (int budget = MAX_ENTRIES; budget > 0 && !folders.isEmpty(); ) {
      for (Path entry : entries(folders.remove())) {
        budget--;
        if (isGoFile(entry)) {
          found.goFiles.add(entry);
        } else if (isFolderOfSameModule(entry) && Files.isSymbolicLink(entry)) {
          found.links.add(entry);
          entries(entry).stream().filter(LinkedPackages::isGoFile).forEach(found.goFiles::add);
        } else if (isFolderOfSameModule(entry)) {
          folders.add(entry);
        }
      }
    }
    contents = found;
    return found;
  }

  private static boolean isGoFile(Path entry) {
    return entry.toString().endsWith(".go") && entry.toFile().isFile();
  }

  private static boolean isFolderOfSameModule(Path entry) {
    return !WorkspaceFinder.isIgnoredFolder(String.valueOf(entry.getFileName()))
        && entry.toFile().isDirectory()
        && !entry.resolve("go.mod").toFile().isFile();
  }

  private static List<Path> entries(Path folder) {
    List<Path> entries = new ArrayList<>();
    String[] names = folder.toFile().list();
    for (String name : names == null ? new String[0] : names) {
      try {
        entries.add(folder.resolve(name));
      } catch (InvalidPathException notUnicode) {
        // No import path leads there.
      }
    }
    entries.sort(null);
    return entries;
  }

  private static String header(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new String(in.readNBytes(MAX_HEADER_BYTES), UTF_8);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
