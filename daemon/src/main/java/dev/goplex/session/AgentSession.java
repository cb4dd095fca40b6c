package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.watch.Changes;
import dev.goplex.watch.Watcher;
import io.netty.util.concurrent.ScheduledFuture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The session that agents share for one workspace and build environment. It sees only the disk. */
public final class AgentSession implements Session, Watcher.Follower {
  private static final Duration ANSWER_LIMIT = Duration.ofMinutes(10);
  private static final int FRAGILE_TRIES = 4;
  private static final int PLANNED_RETRIES = 5;

  private final Services services;
  private final Loop loop;
  private final SessionKey key;
  private final Runnable onClose;
  private final Watcher watcher;
  private final Loads loads;
  private final Answers answers = new Answers();
  private final List<Consumer<String>> audience = new ArrayList<>();
  private String inputs = "";
  private long metadataVersion;
  private @Nullable CompletableFuture<Packages> packages;
  private long lastUsed;

  AgentSession(Services services, SessionKey key, Runnable onClose) {
    this.onClose = onClose;
    this.services = services;
    this.loop = services.loop();
    this.key = key;
    this.watcher =
        services.watchers().follow(key.workspace(), key.build().variables(), key.watcher(), this);
    this.loads =
        new Loads(
            services,
            key,
            watcher::facts,
            message -> List.copyOf(audience).forEach(listener -> listener.accept(message)));
    this.lastUsed = loop.now();
  }

  /** Answers for the disk as it is now, or later. {@code progress} hears of long waits. */
  public CompletableFuture<byte[]> ask(
      Question question, Cancellation cancellation, Consumer<String> progress) {
    loop.check();
    audience.add(progress);
    return attempt(question, cancellation, progress, 1, PLANNED_RETRIES)
        .whenComplete(
            (answer, error) -> {
              audience.remove(progress);
              lastUsed = loop.now();
            });
  }

  /** Starts to load the workspace, so that the first question waits less. */
  public void warmUp() {
    if (!loads.hasMain() || loads.isMainBroken()) {
      ask(
          new Question(
              null,
              List.of(),
              Question.Need.NOTHING,
              (link, unused) -> completedFuture(new byte[0])),
          new Cancellation(),
          message -> {});
    }
  }

  @Override
  public void changed(Changes changes) {
    outdate();
    if (changes.has(Changes.Effect.METADATA)) {
      metadataVersion++;
      packages = null;
    }
    // A lookalike ends the engine, but the old link could still answer before the process dies.
    if (changes.has(Changes.Effect.LAYOUT)
        || changes.has(Changes.Effect.UNSEEN)
        || changes.has(Changes.Effect.LOOKALIKE)) {
      unload();
    } else {
      loads.tellLater(changes);
    }
  }

  @Override
  public Duration idleTime() {
    return audience.isEmpty() ? loop.since(lastUsed) : Duration.ZERO;
  }

  @Override
  public void close() {
    unload();
    services.watchers().leave(this);
    onClose.run();
  }

  @Override
  public List<Path> roots() {
    return List.of(key.workspace().root());
  }

  @Override
  public boolean isAttended() {
    return false;
  }

  @Override
  public ObjectNode describe() {
    return Json.object(
        "kind",
        "agents",
        "workspace",
        key.workspace().root(),
        "watcher",
        watcher.facts().events() ? "events" : "scan",
        "state",
        loads.state());
  }

  private CompletableFuture<byte[]> attempt(
      Question question,
      Cancellation cancellation,
      Consumer<String> progress,
      int crashes,
      int renewals) {
    return refresh()
        .thenCompose(
            load -> {
              if (!load.isReady()) {
                progress.accept("Waiting for gopls to load " + key.workspace().root());
              }
              String identity = question.identity();
              if (identity != null) {
                services.log().counters.add(answers.has(identity) ? "cache:hit" : "cache:miss");
              }
              return identity == null
                  ? answer(question, cancellation, FRAGILE_TRIES, null)
                  : answers.get(
                      identity,
                      cancellation,
                      shared -> answer(question, shared, FRAGILE_TRIES, null),
                      result -> !AnswerText.isError(result));
            })
        .exceptionallyCompose(
            error -> {
              if (Failure.cause(error) instanceof EngineLost lost
                  && !cancellation.isCancelled()
                  && (lost.isPlanned() ? renewals : crashes) > 0) {
                return attempt(
                    question,
                    cancellation,
                    progress,
                    crashes - (lost.isPlanned() ? 0 : 1),
                    renewals - 1);
              }
              return failedFuture(error);
            });
  }

  /**
   * Catches up with the disk. gopls starts meanwhile, but loads nothing until the tree is known.
   */
  private CompletableFuture<Load> refresh() {
    if (!loads.hasMain()) {
      services.engines().get(key.build());
    }
    return watcher
        .sync()
        .thenCombine(
            watcher.alongside(() -> OutsideInputs.fingerprint(key.build())),
            (synced, inputs) -> {
              if (loads.hasMain() && (loads.isMainBroken() || !this.inputs.equals(inputs))) {
                unload();
              }
              this.inputs = inputs;
              return loads.main();
            });
  }

  /**
   * gopls looks at the disk itself during a call. If it then drops packages, a fragile question
   * gets an answer without them, so that one counts only if no such change came, or if it comes
   * twice.
   */
  private CompletableFuture<byte[]> answer(
      Question question, Cancellation cancellation, int tries, byte @Nullable [] previous) {
    if (question.need() == Question.Need.OWN_LINK) {
      return loads.withOwn(load -> put(load, question, cancellation));
    }
    long version = metadataVersion;
    CompletableFuture<byte[]> answer =
        outsideFiles(question.files())
            .thenCompose(
                outside ->
                    outside.isEmpty()
                        ? checkListing()
                            .thenCompose(checked -> put(loads.main(), question, cancellation))
                        : put(loads.side(outside), question, cancellation));
    if (question.need() != Question.Need.STEADY_PACKAGES) {
      return answer;
    }
    return answer.thenCompose(
        result ->
            watcher
                .sync()
                .thenCompose(
                    synced -> {
                      if (version == metadataVersion || Arrays.equals(result, previous)) {
                        return completedFuture(result);
                      }
                      if (tries == 1) {
                        throw new Failure("packages kept changing during the call; ask again");
                      }
                      return answer(question, cancellation, tries - 1, result);
                    }));
  }

  /** Waits until gopls has listed its packages, and drops a load that this may have misled. */
  private CompletableFuture<Void> checkListing() {
    Load load = loads.main();
    long listing = loads.listings.unchecked();
    if (listing == Listings.NONE) {
      return completedFuture(null);
    }
    return inTime(load, load.hold(link -> watcher.sync()))
        .thenRun(
            () -> {
              if (loads.listings.mayHaveMisled(listing, watcher.facts().losses())) {
                unload();
              }
            });
  }

  private CompletableFuture<byte[]> put(Load load, Question question, Cancellation cancellation) {
    CompletableFuture<byte[]> answer =
        load.use(
            link ->
                cancellation.isCancelled()
                    ? failedFuture(new Failure("the call was cancelled"))
                    : question.asker().ask(link, cancellation));
    return inTime(load, answer)
        .whenComplete(
            (result, error) -> {
              if (error == null
                  && AnswerText.reportsMissingModule(result, watcher.facts().modulePaths())) {
                unload();
              }
            });
  }

  /** Gives up on a load whose work outlasts the limit. */
  private <T> CompletableFuture<T> inTime(Load load, CompletableFuture<T> work) {
    ScheduledFuture<?> deadline = loop.after(ANSWER_LIMIT, load::abandon);
    return work.whenComplete((result, error) -> deadline.cancel(false));
  }

  /** Those of the files that gopls has not loaded. Asking about one would change later answers. */
  private CompletableFuture<List<Path>> outsideFiles(List<Path> files) {
    return watcher
        .doubtful(files)
        .thenCompose(
            doubtful ->
                doubtful.isEmpty()
                    ? completedFuture(doubtful)
                    : watcher
                        .include(doubtful)
                        .thenCompose(included -> packages())
                        .thenApply(
                            loaded ->
                                doubtful.stream().filter(file -> !loaded.contains(file)).toList()));
  }

  /** The packages as of the last question. */
  public CompletableFuture<Packages> packages() {
    if (packages == null || packages.isCompletedExceptionally()) {
      Watcher.Facts facts = watcher.facts();
      packages = loop.offload(() -> Packages.list(key, facts));
    }
    return packages;
  }

  private void unload() {
    loads.retireMain();
    packages = null;
    outdate();
  }

  private void outdate() {
    answers.outdate();
    loads.retireSide();
  }
}
