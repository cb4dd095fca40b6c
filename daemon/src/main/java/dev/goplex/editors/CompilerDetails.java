package dev.goplex.editors;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.LspLink;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The folders for which an editor has switched the compiler's notes on. A new session is told of
 * them again.
 */
final class CompilerDetails {
  private static final String TOGGLE = "gopls.gc_details";

  /** By folder, the URI of one of its files. */
  private final Map<Path, JsonNode> files = new LinkedHashMap<>();

  /** Hears of a request that gopls has carried out. */
  void note(Work work) {
    if (work.isCommand() && work.params.path("command").asText().equals(TOGGLE)) {
      JsonNode uri = work.params.at("/arguments/0");
      Path file = FileUris.toPath(uri.asText());
      Path folder = file == null ? null : file.getParent();
      if (folder != null && files.remove(folder) == null) {
        files.put(folder, uri);
      }
    }
  }

  void switchOnIn(LspLink link) {
    files.values().forEach(uri -> link.command(TOGGLE, uri));
  }
}
