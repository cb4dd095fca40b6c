package dev.goplex.it;

import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;

/** The sessions that {@code goplex status} shows. */
final class OpenSessions {
  private OpenSessions() {}

  /** The workspace of each session of the sandbox's first daemon. */
  static List<Path> of(Sandbox sandbox) {
    return Json.parse(sandbox.goplex("status", "--json").run().orFail().stdout())
        .requiredAt("/daemons/0/sessions")
        .valueStream()
        .map(session -> Path.of(session.required("workspace").asText()))
        .toList();
  }
}
