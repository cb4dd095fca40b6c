package dev.goplex.session;

import dev.goplex.client.ClientContext;
import dev.goplex.loop.Failure;
import dev.goplex.settings.Option;
import dev.goplex.wire.FileUris;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;

/**
 * Where a call goes. Working it out reads the disk, so that a {@code go.work} or a worktree that
 * appeared a moment ago counts.
 *
 * @param paths the call's path arguments, absolute and real
 * @param goFiles those of them that are existing Go files
 */
public record Route(SessionKey key, List<Path> paths, List<Path> goFiles) {

  /** The route of a client's call with these path arguments; the first decides. Blocks. */
  public static Route find(ClientContext client, List<String> arguments) {
    List<Path> paths = arguments.stream().map(argument -> resolve(client, argument)).toList();
    Workspace own = client.finder().find(client.folder());
    if (own == null) {
      throw new Failure(
          client.folder() + " is no longer in a Go module: no go.mod was found in or above it");
    }
    Workspace target = paths.isEmpty() ? own : workspaceFor(client, own, paths.get(0));
    List<Path> goFiles =
        paths.stream()
            .filter(path -> path.toString().endsWith(".go") && path.toFile().isFile())
            .toList();
    return new Route(
        new SessionKey(target, client.build(), Option.WATCHER.in(client.options())),
        paths,
        goFiles);
  }

  private static Path resolve(ClientContext client, String argument) {
    try {
      Path uri = FileUris.toPath(argument);
      return RealPaths.ofSource(uri != null ? uri : client.folder().resolve(argument));
    } catch (InvalidPathException e) {
      throw new Failure("not a valid path: " + e.getMessage());
    }
  }

  private static Workspace workspaceFor(ClientContext client, Workspace own, Path path) {
    Workspace other = client.finder().enclosing(path);
    if (other == null || other.equals(own) || isDependency(own, path)) {
      return own;
    }
    if (Option.SCOPE.in(client.options()).equals("machine")
        || path.startsWith(own.root())
        || inOneRepository(own.root(), path)) {
      return other;
    }
    throw new Failure(
        path
            + " is in the module at "
            + other.root()
            + ", which is not part of this project; to ask about any module, set scope = machine (GOPLEX_SCOPE=machine)");
  }

  /** Whether a path is in the module cache, in GOROOT or in a local replacement. */
  private static boolean isDependency(Workspace own, Path path) {
    Path module = WorkspaceFinder.nearest(path, "go.mod");
    return module != null
        && (new Workspace(module, null).isInstalled() || own.sourceRoots().contains(module));
  }

  private static boolean inOneRepository(Path first, Path second) {
    Repository one = Repository.of(first);
    Repository other = Repository.of(second);
    return one != null && other != null && one.main().equals(other.main());
  }
}
