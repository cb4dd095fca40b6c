package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.builds.Build;
import dev.goplex.loop.Sequence;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Manages the {@link GoplsLoad}s of an {@link AgentSession}. The main load answers most questions,
 * a side load answers those about files outside the build, and a question that opens documents can
 * get a load of its own.
 */
final class LoadManager {
  private static final Duration SIDE_LIFE = Duration.ofSeconds(60);

  private final Services services;
  private final SessionKey key;
  private final Supplier<Watcher.Facts> facts;
  private final Supplier<CompletableFuture<Build>> build;
  private final Consumer<String> progress;
  private final Sequence ownLinks = new Sequence();
  final VanishedFileCheck vanishedFiles = new VanishedFileCheck();
  private @Nullable GoplsLoad main;
  private Changes queuedChanges = new Changes();
  private boolean keepsDropped;
  private @Nullable GoplsLoad side;
  private Future<?> sideExpiry = completedFuture(null);
  private List<Path> sideFiles = List.of();

  LoadManager(
      Services services,
      SessionKey key,
      Supplier<Watcher.Facts> facts,
      Supplier<CompletableFuture<Build>> build,
      Consumer<String> progress) {
    this.build = build;
    this.services = services;
    this.key = key;
    this.facts = facts;
    this.progress = progress;
  }

  boolean hasMain() {
    return main != null;
  }

  boolean isMainBroken() {
    return main != null && main.isBroken();
  }

  LoadState state() {
    return main == null || main.isBroken()
        ? LoadState.UNLOADED
        : main.isReady() ? LoadState.READY : LoadState.LOADING;
  }

  /** Whether the main load may still have packages that nothing imports any more. */
  boolean keepsDropped() {
    return main != null && keepsDropped;
  }

  /**
   * Queues changes, which gopls is told of when the main load is next used. If there are too many,
   * the main load is retired instead.
   */
  void queueChanges(Changes changes) {
    if (main != null) {
      queuedChanges.addAll(changes);
      keepsDropped |= changes.has(Changes.Effect.IMPORT_DROPPED);
      if (queuedChanges.areTooMany()) {
        retireMain();
      }
    }
  }

  /** The load for most questions, once it has been told of all changes so far. */
  GoplsLoad main() {
    if (main == null) {
      services
          .log()
          .event(
              "loading "
                  + key.workspace().root()
                  + " for agents, with "
                  + key.build().variables().keySet());
      services.log().counters.add("session/load:agents");
      main = newLoad();
      keepsDropped = false;
      vanishedFiles.loadBegan(facts.get().losses());
    } else if (!queuedChanges.isEmpty()) {
      main.announce(queuedChanges, build);
      if (queuedChanges.has(Changes.Effect.METADATA)) {
        vanishedFiles.listingBegan(facts.get().losses());
      }
    }
    queuedChanges = new Changes();
    return main;
  }

  /** A load for questions about just these files. It lasts until the next change, or a minute. */
  GoplsLoad side(List<Path> files) {
    if (side == null || side.isBroken() || !sideFiles.equals(files)) {
      retireSide();
      GoplsLoad load = newLoad();
      sideExpiry = services.loop().after(SIDE_LIFE, this::retireSide);
      side = load;
      sideFiles = files;
    }
    return side;
  }

  /**
   * Runs one question on a new load, which is retired afterwards. These questions run one at a
   * time, because each load costs as much memory as the main one.
   */
  CompletableFuture<byte[]> withOwnLoad(Function<GoplsLoad, CompletableFuture<byte[]>> question) {
    return ownLinks.then(
        () -> {
          GoplsLoad load = newLoad();
          return question.apply(load).whenComplete((result, error) -> load.retire());
        });
  }

  void retireMain() {
    if (main != null) {
      main.retire();
    }
    main = null;
  }

  void retireSide() {
    sideExpiry.cancel(false);
    if (side != null) {
      side.retire();
    }
    side = null;
  }

  private GoplsLoad newLoad() {
    Map<String, String> variables = GoplsMessages.environment(key.build(), facts.get().backdated());
    if (key.workspace().workFile() == null) {
      // gopls would load a go.work above the folder, even one that leaves this module out.
      variables.put("GOWORK", "off");
    }
    ObjectNode settings = Json.object("env", variables);
    settings.setAll((ObjectNode) key.gopls());

    return new GoplsLoad(
        services.engines().get(key.build()), key.workspace().root(), settings, progress);
  }
}
