package dev.goplex.uninstall;

import dev.goplex.state.Installation;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The files of an installation by {@code scripts/install}.
 *
 * @param prefix holds {@code bin}, {@code lib/goplex} and {@code share}
 */
public record InstalledFiles(Path prefix) {
  private static final List<String> PROGRAMS = List.of("goplex", "gopls-mcp-proxy", "goplex-lsp");
  private static final String BASH = "share/bash-completion/completions";
  private static final String ZSH = "share/zsh/site-functions";

  /**
   * The installation that a copy belongs to; empty if the copy was unpacked, or is a package
   * manager's.
   */
  public static Optional<InstalledFiles> of(Installation copy) {
    Path root = copy.home().resolve("..").normalize();
    return root.endsWith("lib/goplex") && Files.isSymbolicLink(root.resolve("current"))
        ? Optional.of(new InstalledFiles(root.resolve("../..").normalize()))
        : Optional.empty();
  }

  /** What the owner of a copy that is no such installation must do to remove it. */
  public static String adviceFor(Installation copy) {
    String home = copy.home().toString();
    return home.contains("node_modules")
        ? "run \"npm uninstall goplex\", with -g if you installed it so"
        : home.contains("Cellar") ? "run \"brew uninstall goplex\"" : "delete " + home;
  }

  /**
   * The links in {@code bin} that lead here under any name, the completions, and last the copies.
   */
  public List<Path> all() throws IOException {
    List<Path> files = new ArrayList<>();
    if (Files.isDirectory(prefix.resolve("bin"))) {
      try (Stream<Path> programs = Files.list(prefix.resolve("bin"))) {
        programs
            .filter(program -> RealPaths.of(program).startsWith(root()))
            .sorted()
            .forEach(files::add);
      }
    }
    Stream.concat(PROGRAMS.stream().map(name -> BASH + "/" + name), Stream.of(ZSH + "/_goplex"))
        .map(prefix::resolve)
        .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
        .forEach(files::add);
    files.add(root());
    return files;
  }

  /**
   * The programs that the installer moved aside, each mapped to its original path. A program is
   * left out if that path will still be occupied after the uninstall.
   */
  public Map<Path, Path> displaced() {
    Map<Path, Path> moves = new LinkedHashMap<>();
    for (String name : PROGRAMS) {
      Path place = prefix.resolve("bin").resolve(name);
      Path kept = place.resolveSibling(name + ".before-goplex");
      if (Files.exists(kept, LinkOption.NOFOLLOW_LINKS)
          && (Files.notExists(place, LinkOption.NOFOLLOW_LINKS)
              || RealPaths.of(place).startsWith(root()))) {
        moves.put(kept, place);
      }
    }
    return moves;
  }

  /** The folders that the installer may have made for these files. */
  public List<Path> folders() {
    return Stream.of("", "bin", "lib", "share", "share/bash-completion", BASH, "share/zsh", ZSH)
        .map(prefix::resolve)
        .toList();
  }

  /**
   * The real folders that were there before the first install. The first release did not note them.
   */
  public List<Path> olderFolders() throws IOException {
    Path noted = root().resolve("existing-folders");
    return Files.exists(noted)
        ? Files.readAllLines(noted).stream().map(Path::of).toList()
        : List.of();
  }

  private Path root() {
    return prefix.resolve("lib/goplex");
  }
}
