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

/** Where and how a client works. What reads the disk blocks, and is safe on any thread. */
public final class ClientContext {
  /** A workspace with the settings that hold in it. */
  public record Site(Workspace workspace, Settings settings) {}

  private final Preface preface;
  private final SharedSettings shared;
  private final @Nullable Runnable relocate;
  private final AtomicReference<@Nullable String> firstChoice = new AtomicReference<>();
  private final AtomicReference<@Nullable Path> firstRoot = new AtomicReference<>();

  /**
   * {@code relocate} makes the client's bridge choose its daemon anew; null if it has none that
   * can.
   */
  public ClientContext(Preface preface, SharedSettings shared, @Nullable Runnable relocate) {
    this.preface = preface;
    this.shared = shared;
    this.relocate = relocate;
  }

  /** The real folder that its relative paths start from. */
  public Path folder() {
    return preface.folder();
  }

  /** Its own environment, before any settings. */
  public BuildEnvironment build() {
    return preface.build();
  }

  /** Its own {@code GOPLEX_*} variables, before any settings. */
  public Map<String, String> options() {
    return preface.options();
  }

  /** All its variables, if it is a local editor with a bridge; else none. */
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
   * Sends the client to another daemon if the settings that choose one have changed since it came.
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
   * Settings are found from the workspace, but with {@code GOWORK} they can also change which that
   * is.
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
