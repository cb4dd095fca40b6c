package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LinuxProcess;
import java.io.IOException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The freshness cases with file events. */
@EnabledOnOs(OS.LINUX)
class EventsFreshnessIT {
  @Nested
  class BuildChanges extends BuildChangeCases {
    BuildChanges() throws IOException {
      super("events");
    }
  }

  @Nested
  class Layouts extends LayoutCases {
    Layouts() throws IOException {
      super("events");
    }
  }

  @Nested
  class SourceChanges extends SourceChangeCases {
    SourceChanges() throws IOException {
      super("events");
    }

    @Test
    void nodeModulesCostsNoWatchesOrDescriptors() throws IOException {
      go.write("web/package.json", "{}");
      String before = agent.diagnostics();
      LinuxProcess daemon = new LinuxProcess(sandbox.status().daemon().pid());
      long watches = daemon.inotifyWatches();
      int descriptors = daemon.descriptors().size();

      for (int i = 0; i < 20_000; i++) {
        go.write("web/node_modules/p" + i % 1000 + "/" + i + ".js", "");
      }

      assertThat(agent.diagnostics()).isEqualTo(before);
      assertThat(daemon.inotifyWatches()).isBetween(1L, watches + 1);
      assertThat(daemon.descriptors()).hasSizeLessThan(descriptors + 10);
    }
  }
}
