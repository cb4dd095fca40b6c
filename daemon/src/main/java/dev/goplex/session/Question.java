package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.engine.LspLink;
import dev.goplex.loop.Cancellation;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Something that an agent wants to know of a session. It only reads, so it may be asked twice.
 *
 * @param identity equal for questions with equal answers; null if the answer is never reused
 * @param files the Go files that it names
 */
public record Question(@Nullable String identity, List<Path> files, Need need, Asker asker) {
  /** Asks nothing, but waits until the workspace is loaded. */
  public static final Question LOAD =
      new Question(null, List.of(), Need.NOTHING, (link, unused) -> completedFuture(new byte[0]));

  /** What it needs of gopls, beyond being up to date. */
  public enum Need {
    NOTHING,
    /** gopls can answer it wrongly if it drops packages meanwhile. */
    STEADY_PACKAGES,
    /** It opens or changes documents, so its link is thrown away after it. */
    OWN_LINK
  }

  /** Puts the question to a link that is up to date. */
  public interface Asker {
    /** Completes with the JSON text of a {@code tools/call} result. */
    CompletableFuture<byte[]> ask(LspLink link, Cancellation cancellation);
  }
}
