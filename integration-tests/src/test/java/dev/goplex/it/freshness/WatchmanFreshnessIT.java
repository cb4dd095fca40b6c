package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.Watchman;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Child;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** The freshness cases with Watchman. */
class WatchmanFreshnessIT {
  @Nested
  class BuildChanges extends BuildChangeCases {
    BuildChanges() throws IOException {
      super("watchman");
    }
  }

  @Nested
  class Layouts extends LayoutCases {
    Layouts() throws IOException {
      super("watchman");
    }
  }

  @Nested
  class SourceChanges extends SourceChangeCases {
    SourceChanges() throws IOException {
      super("watchman");
    }
  }

  @Test
  void ignoredFoldersAreScannedAndSoIsAllOnceWatchmanFails() {
    try (Sandbox own = new Sandbox()) {
      Child watchman = Watchman.start(own);
      GoModule module = own.module("ignoring");
      module.write(".watchmanconfig", "{\"ignore_dirs\": [\"a\"]}");
      Agent asker = own.agent(own.proxy().in(module).with("GOPLEX_WATCHER", "watchman"));
      assertThat(asker.diagnostics()).isEqualTo(FreshnessCases.CLEAN);

      module.write("a/unseen.go", "package a\n\nvar _ = inIgnoredFolder\n");
      assertThat(asker.diagnostics()).contains("inIgnoredFolder");
      assertThat(own.goplex("status", "--json").run().orFail().stdout()).contains("\"watchman\"");

      Signals.kill(watchman.process().pid());
      module.write("b/b.go", "package b\n\nvar _ = afterTheKill\n");
      assertThat(asker.diagnostics()).contains("afterTheKill");
      assertThat(own.logs()).contains("Watchman failed");
    }
  }
}
