package dev.goplex.extras;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.settings.Option;
import java.util.Optional;

/** One addition to gopls's answers. */
interface Extra {
  String CODE_ACTION = "textDocument/codeAction";
  String COMPLETION = "textDocument/completion";

  /** The option that turns it off. */
  Option option();

  /**
   * A cheap test of whether {@link #improve} is worth calling. It runs on the loop for every
   * answer, so it must neither parse the whole answer nor lex the file.
   */
  boolean mayApply(GoFileRequest fileRequest, byte[] answer);

  /** A better answer, if there is one. It runs off the loop, and may change {@code answer}. */
  Optional<JsonNode> improve(GoFileRequest fileRequest, JsonNode answer);
}
