package dev.goplex.it.freshness;

import dev.goplex.fixtures.Loopback;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.Watchman;
import dev.goplex.harness.Child;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** Cases that run under one watcher. They share the daemon on {@link #port}, to save its start. */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedDaemonCases {
  static final String CLEAN = "No diagnostics.";

  final String watcher;
  final int port;
  Sandbox sandbox;
  private @Nullable Child watchman;

  SharedDaemonCases(String watcher) throws IOException {
    this.watcher = watcher;
    this.port = Loopback.freePort();
  }

  @BeforeAll
  void shareOneDaemon(Sandbox shared) {
    sandbox = shared;
    sandbox.set("GOPLEX_WATCHER", watcher);
    if (watcher.equals("watchman")) {
      watchman = Watchman.start(sandbox);
    }
  }

  @AfterAll
  void stopWatchman() {
    if (watchman != null) {
      Signals.kill(watchman.process().pid());
    }
  }
}
