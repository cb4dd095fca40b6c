package dev.goplex.session;

import dev.goplex.client.ClientContext;
import dev.goplex.loop.Failure;
import dev.goplex.settings.Option;
import dev.goplex.wire.FileUris;
import dev.goplex.workspace.GoEnv;
import dev.goplex.workspace.LinkedPackages;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The session that a call goes to. The route is read from the disk for each call, so that a {@code
 * go.work} or a worktree that appeared a moment ago counts.
 *
 * @param options the options that hold where the client works
 * @param paths the call's path arguments, absolute, and as the go command spells them in the
 *     workspace that answers
 * @param goFiles the subset of {@code paths} that are existing Go files
 * @param droppedSettings what the settings files say, but does not apply
 */
public record Route(
    SessionKey key,
    Map<String, String> options,
    List<Path> paths,
    List<Path> goFiles,
    List<String> droppedSettings) {

  /** A path argument as the client named it, and with its symlinks resolved. */
  private record Argument(Path named, Path real) {}

  /** The route of a client's call with these path arguments; the first decides. Blocks. */
  public static Route find(ClientContext client, List<String> arguments) {
    ClientContext.Site own = client.home();
    List<Argument> given =
        arguments.stream()
            .map(argument -> resolve(client, own.workspace().root(), argument))
            .toList();
    LinkedPackages ownLinks = new LinkedPackages(own.workspace());
    ClientContext.Site target =
        given.isEmpty() || ownLinks.spell(given.get(0).named, given.get(0).real).isPresent()
            ? own
            : siteFor(client, own, given.get(0).real);
    Workspace workspace = target.workspace();
    LinkedPackages links =
        workspace.equals(own.workspace()) ? ownLinks : new LinkedPackages(workspace);
    List<Path> paths =
        given.stream()
            .map(
                path ->
                    links
                        .spell(path.named, path.real)
                        .orElseGet(() -> workspace.spelled(path.real)))
            .toList();
    if (isInGopath(target)) {
      // The go command spells paths as GOPATH does, and gopls checks only the packages below its
      // workspace folder. So the root and the paths take GOPATH's spelling too.
      Map<String, String> variables = variables(target);
      paths = paths.stream().map(path -> GoEnv.spelledInGopath(variables, path)).toList();
      Path root = GoEnv.spelledInGopath(variables, workspace.root());
      target = new ClientContext.Site(new Workspace(root, null), target.settings());
    }
    List<Path> goFiles =
        paths.stream()
            .filter(path -> path.toString().endsWith(".go") && path.toFile().isFile())
            .toList();
    return new Route(
        SessionKey.of(target),
        own.settings().options(),
        paths,
        goFiles,
        target.settings().problems());
  }

  /**
   * Resolves a path argument against the client's folder. Answers give paths relative to the
   * workspace root, so a path that does not exist in the client's folder is tried against the root.
   */
  private static Argument resolve(ClientContext client, Path root, String argument) {
    try {
      Path uri = FileUris.toPath(argument);
      Path path = uri != null ? uri : client.folder().resolve(argument);
      if (uri == null
          && !Files.exists(path)
          && client.folder().startsWith(root)
          && Files.exists(root.resolve(argument))) {
        path = root.resolve(argument);
      }
      Path real = RealPaths.ofSource(path);
      Path named = path.normalize();
      // After a symlink, ".." leads to the parent of the link's target, which normalize() does not
      // know. So the normalized path is kept only if it names the same file.
      return new Argument(
          named.equals(path) || RealPaths.ofSource(named).equals(real) ? named : real, real);
    } catch (InvalidPathException e) {
      throw new Failure("not a valid path: " + e.getMessage());
    }
  }

  private static ClientContext.Site siteFor(
      ClientContext client, ClientContext.Site home, Path path) {
    Workspace own = home.workspace();
    Workspace other = new WorkspaceFinder(variables(home)).enclosing(path);
    if (other == null || other.equals(own) || isDependency(own, path)) {
      return home;
    }
    if (Option.SCOPE.in(home.settings().options()).equals("machine")
        || path.startsWith(own.root())
        || inOneRepository(own.root(), path)) {
      return Objects.requireNonNullElse(client.enclosing(path), home);
    }
    // In GOPATH any other project may be a dependency.
    if (isInGopath(home)
        && GoEnv.gopathSources(variables(home)).stream().anyMatch(path::startsWith)) {
      return home;
    }
    throw new Failure(
        path
            + " is in the module at "
            + other.root()
            + ", which is not part of this project; to ask about any module, set scope = machine (GOPLEX_SCOPE=machine)");
  }

  /** Whether a site's imports may lead to GOPATH. */
  private static boolean isInGopath(ClientContext.Site site) {
    Workspace workspace = site.workspace();
    return workspace.workFile() == null
        && (GoEnv.value(variables(site), "GO111MODULE").equals("off") || !workspace.hasModules())
        && GoEnv.driver(variables(site)) == null;
  }

  private static Map<String, String> variables(ClientContext.Site site) {
    return site.settings().build().variables();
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
