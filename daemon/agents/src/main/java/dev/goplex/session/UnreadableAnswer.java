package dev.goplex.session;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;

/**
 * gopls has answered in words that goplex does not know. Taking them for "nothing found" would be
 * wrong.
 */
@Internal
public final class UnreadableAnswer extends Failure {
  public UnreadableAnswer(String tool, String text) {
    super(
        "goplex cannot read this gopls's answer to %s, which has \"%.200s\"; \"goplex doctor\" says whether its version was tried"
            .formatted(tool, text));
  }
}
