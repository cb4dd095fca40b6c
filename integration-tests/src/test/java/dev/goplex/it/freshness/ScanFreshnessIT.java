package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.LinuxProcess;
import java.io.IOException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The freshness cases with a scan before each answer. */
class ScanFreshnessIT {
  @Nested
  class BuildChanges extends BuildChangeCases {
    BuildChanges() throws IOException {
      super("scan");
    }
  }

  @Nested
  class Layouts extends LayoutCases {
    Layouts() throws IOException {
      super("scan");
    }
  }

  @Nested
  class SourceChanges extends SourceChangeCases {
    SourceChanges() throws IOException {
      super("scan");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void noFolderIsWatched() throws IOException {
      assertThat(agent.workspace()).contains("ex.test/m");

      assertThat(new LinuxProcess(sandbox.status().daemon().pid()).inotifyWatches()).isZero();
    }
  }
}
