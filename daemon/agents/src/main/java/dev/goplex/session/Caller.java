package dev.goplex.session;

import dev.goplex.client.ClientContext;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Internal;
import dev.goplex.loop.Loop;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * On whose behalf a session works.
 *
 * @param client null for work that nobody waits for
 * @param tool the tool that was called, to say why a load exists
 * @param moment a reading of the loop's clock; the answer is for the disk as it was then, or later
 * @param progress is told of long waits
 */
@Internal
public record Caller(
    @Nullable ClientContext client,
    String tool,
    long moment,
    Cancellation cancellation,
    Consumer<String> progress) {
  static Caller ahead(Loop loop, Cancellation cancellation) {
    return new Caller(null, "", loop.now(), cancellation, message -> {});
  }

  /** The same caller, for work that others share and that only all of them can cancel. */
  public Caller with(Cancellation shared) {
    return new Caller(client, tool, moment, shared, progress);
  }
}
