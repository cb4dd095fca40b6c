package dev.goplex.client;

import dev.goplex.config.Settings;
import dev.goplex.loop.Failure;
import dev.goplex.settings.Option;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.Preface;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A client's folder, environment and settings. The methods that read the disk block, and are safe
 * on any thread.
 */
public final class ClientContext {
  /** A workspace with the settings that hold in it. */
  public record Site(Workspace workspace, Settings settings) {}

  private final Preface preface;
  private final SharedSettings shared;
  private final @Nullable Runnable relocate;
  private final AtomicReference<@Nullable String> firstChoice = new AtomicReference<>();
  private final AtomicReference<@Nullable Path> firstRoot = new AtomicReference<>();

  /**
   * {@code relocate} makes the client's bridge choose its daemon again. It is null if the client
   * has no bridge that can do so.
   */
  public ClientContext(Preface preface, SharedSettings shared, @Nullable Runnable relocate) {
    this.preface = preface;
    this.shared = shared;
    this.relocate = relocate;
  }

  /** The real path of the folder against which the client's relative paths are resolved. */
  public Path folder() {
    return preface.folder();
  }

  /** The client's own build environment, before any settings are applied. */
  public BuildEnvironment build() {
    return preface.build();
  }

  /** The client's own {@code GOPLEX_*} variables, before any settings are applied. */
  public Map<String, String> options() {
    return preface.options();
  }

  /**
   * All of the client's environment variables if it is a local editor with a bridge; otherwise
   * empty.
   */
  public Map<String, String> environment() {
    return preface.environment();
  }

  /** The workspace that the client works in. */
  public Site home() {
    Site site = site(finder -> finder.find(folder()));
    Path first = firstRoot.get();
    // Calls from a removed worktree must not fall through to the checkout around it.
    if (site == null
        || (first != null
            && !first.equals(site.workspace.root())
            && !Files.isDirectory(first)
            && folder().startsWith(first))) {
      throw new Failure(
          folder() + " is no longer in a Go module: no go.mod was found in or above it");
    }
    firstRoot.set(site.workspace.root());
    checkChoice(site.settings);
    return site;
  }

  /** The workspace that a real path lies in. */
  public @Nullable Site enclosing(Path path) {
    return site(finder -> finder.enclosing(path));
  }

  /** The settings for an editor's folder, which may be in no module. */
  public Settings settingsFor(Path folder) {
    Path real = RealPaths.of(folder);
    Site site = site(finder -> finder.find(real));
    return site == null ? shared.read(real, preface) : site.settings;
  }

  /**
   * The options for the scope and for the path of gopls decide which daemon serves a client. If
   * they have changed since the first call, this sends the client to its new daemon and fails.
   */
  public void checkChoice(Settings settings) {
    String choice =
        Option.SCOPE.in(settings.options()) + " " + Option.GOPLS_PATH.in(settings.options());
    if (relocate != null
        && !firstChoice.compareAndSet(null, choice)
        && !choice.equals(firstChoice.get())) {
      relocate.run();
      throw new Failure("the settings now name another daemon");
    }
  }

  /**
   * Finds a workspace and its settings. The settings are read from the workspace, but they can set
   * {@code GOWORK}, which changes the workspace. In that case the workspace is looked up a second
   * time.
   */
  private @Nullable Site site(Function<WorkspaceFinder, @Nullable Workspace> find) {
    Workspace workspace = find.apply(new WorkspaceFinder(build().variables()));
    if (workspace == null) {
      return null;
    }
    Settings settings = shared.read(workspace.root(), preface);
    Map<String, String> variables = settings.build().variables();
    Workspace again =
        Objects.equals(variables.get("GOWORK"), build().variables().get("GOWORK"))
            ? workspace
            : find.apply(new WorkspaceFinder(variables));
    return new Site(again == null ? workspace : again, settings);
  }
}
