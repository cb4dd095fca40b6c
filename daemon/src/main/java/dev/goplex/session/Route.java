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
import java.util.Map;
import java.util.Objects;

/**
 * Where a call goes. Working it out reads the disk, so that a {@code go.work} or a worktree that
 * appeared a moment ago counts.
 *
 * @param options the options that hold where the client works
 * @param paths the call's path arguments, absolute and real
 * @param goFiles those of them that are existing Go files
 */
public record Route(
    SessionKey key, Map<String, String> options, List<Path> paths, List<Path> goFiles) {

  /** The route of a client's call with these path arguments; the first decides. Blocks. */
  public static Route find(ClientContext client, List<String> arguments) {
    List<Path> paths = arguments.stream().map(argument -> resolve(client, argument)).toList();
    ClientContext.Site own = client.home();
    ClientContext.Site target = paths.isEmpty() ? own : siteFor(client, own, paths.get(0));
    List<Path> goFiles =
        paths.stream()
            .filter(path -> path.toString().endsWith(".go") && path.toFile().isFile())
            .toList();
    return new Route(SessionKey.of(target), own.settings().options(), paths, goFiles);
  }

  private static Path resolve(ClientContext client, String argument) {
    try {
      Path uri = FileUris.toPath(argument);
      return RealPaths.ofSource(uri != null ? uri : client.folder().resolve(argument));
    } catch (InvalidPathException e) {
      throw new Failure("not a valid path: " + e.getMessage());
    }
  }

  private static ClientContext.Site siteFor(
      ClientContext client, ClientContext.Site home, Path path) {
    Workspace own = home.workspace();
    Workspace other = new WorkspaceFinder(home.settings().build().variables()).enclosing(path);
    if (other == null || other.equals(own) || isDependency(own, path)) {
      return home;
    }
    if (Option.SCOPE.in(home.settings().options()).equals("machine")
        || path.startsWith(own.root())
        || inOneRepository(own.root(), path)) {
      return Objects.requireNonNullElse(client.enclosing(path), home);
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
