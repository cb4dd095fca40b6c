package dev.goplex.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.GoProcesses;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.watch.Changes;
import dev.goplex.wire.FileUris;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The messages and settings that both agents' and editors' sessions send to gopls. */
public final class GoplsMessages {
  private GoplsMessages() {}

  /** The variables for gopls's {@code env} setting, and for our own runs of the go command. */
  public static Map<String, String> environment(BuildEnvironment build, boolean backdated) {
    Map<String, String> variables = new TreeMap<>(build.variables());
    Path go = build.go();
    if (go != null) {
      variables.computeIfPresent(
          "PATH", (name, first) -> first + File.pathSeparator + GoProcesses.searchPath(go));
    }
    if (backdated) {
      // The go command's package index detects changes by size and mtime, so it can miss a
      // backdated file. Loading is slower without the index, so it is turned off only in that case.
      variables.merge("GODEBUG", "goindex=0", (given, ours) -> given + "," + ours);
    }
    return variables;
  }

  public static ObjectNode folder(Path root) {
    return Json.object("uri", FileUris.of(root), "name", String.valueOf(root.getFileName()));
  }

  /** Tells gopls of changed files. */
  public static void announce(LspLink link, Map<Path, Changes.Kind> files) {
    List<ObjectNode> events =
        files.entrySet().stream()
            .map(
                file ->
                    Json.object("uri", FileUris.of(file.getKey()), "type", file.getValue().code))
            .toList();
    link.tell("workspace/didChangeWatchedFiles", Json.object("changes", events));
  }
}
