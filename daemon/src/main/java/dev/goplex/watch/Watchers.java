package dev.goplex.watch;

import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.platform.Platform;
import dev.goplex.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Hands out one {@link Watcher} for each workspace that is in use. */
public final class Watchers {
  private record Key(Workspace workspace, String mode) {}

  private final Loop loop;
  private final Log log;
  private final Path cookieFolder;
  private final Runnable renewEngines;
  private final Lookalikes lookalikes = new Lookalikes();
  private final Map<Key, Watcher> watchers = new HashMap<>();
  private @Nullable FileEvents events;

  /**
   * {@code renewEngines} must end every gopls, the only cure for a file that it has cached wrongly.
   */
  public Watchers(Loop loop, Log log, Path cookieFolder, Runnable renewEngines) {
    this.loop = loop;
    this.log = log;
    this.cookieFolder = cookieFolder;
    this.renewEngines = renewEngines;
  }

  /** Follows a workspace; {@code mode} is the value of the {@code watcher} option. */
  public Watcher follow(Workspace workspace, String mode, Watcher.Follower follower) {
    loop.check();
    Watcher watcher = watchers.computeIfAbsent(new Key(workspace, mode), this::create);
    watcher.add(follower);
    return watcher;
  }

  public void leave(Watcher.Follower follower) {
    watchers.values().removeIf(watcher -> watcher.remove(follower));
  }

  private Watcher create(Key key) {
    FileEvents source =
        Platform.current().ordersFileEvents() && !key.mode.equals("scan") ? events() : null;
    boolean forced = key.mode.equals("events");
    return new Watcher(
        loop,
        inbox ->
            new Tree(
                key.workspace, lookalikes, () -> new FolderWatches(source, forced, inbox, log)),
        changes -> {
          if (changes.has(Changes.Effect.LOOKALIKE)) {
            lookalikes.forget();
            renewEngines.run();
          }
        });
  }

  private @Nullable FileEvents events() {
    if (events == null) {
      try {
        events = new FileEvents(cookieFolder);
      } catch (IOException limitReached) {
        log.event("cannot watch files: " + limitReached.getMessage() + "; scanning instead");
      }
    }
    return events;
  }
}
