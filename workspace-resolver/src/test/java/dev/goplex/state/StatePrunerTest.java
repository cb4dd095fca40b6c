package dev.goplex.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatePrunerTest {
  private static final FileTime LONG_AGO = FileTime.fromMillis(0);

  @TempDir Path root;

  @Test
  void whatIsOldAndCanBeMadeAgainGoes() throws IOException {
    List<String> going =
        List.of(
            "daemons/gone/1.lock",
            "daemons/gone/1.record",
            "daemons/gone/daemon.log",
            "daemons/gone/starter.lock",
            "daemons/promised/daemon.log",
            "daemons/used/1.lock",
            "daemons/used/1.record",
            "catalogs/1.json",
            "settings/api-1.json",
            "remote/old_1/go/a.go");
    List<String> staying =
        List.of(
            "daemons/promised/addresses.json",
            "daemons/used/daemon.log.1",
            "daemons/own/2.lock",
            "daemons/own/daemon.log",
            "settings/good-1.json",
            "token",
            "trust.json",
            "backups/claude-1",
            "counters/2020-01-06.v1.json",
            "remote/used_1/go/a.go");
    for (String file : Stream.concat(going.stream(), staying.stream()).toList()) {
      writeOld(file);
    }
    Files.setLastModifiedTime(root.resolve("remote/old_1"), LONG_AGO);
    Files.writeString(root.resolve("daemons/used/daemon.log"), "");

    prune(Duration.ZERO);

    assertThat(going).allSatisfy(file -> assertThat(root.resolve(file)).doesNotExist());
    assertThat(staying).allSatisfy(file -> assertThat(root.resolve(file)).exists());
    assertThat(root.resolve("daemons/gone")).doesNotExist();
  }

  @Test
  void itLooksOnceADay() throws IOException {
    prune(Duration.ZERO);
    Path old = writeOld("catalogs/1.json");

    prune(Duration.ofHours(23));
    assertThat(old).exists();
    prune(Duration.ofHours(25));
    assertThat(old).doesNotExist();
  }

  private void prune(Duration later) {
    new StatePruner(new StateFolder(root), Instant.now().plus(later).toEpochMilli())
        .pruneIfDue(root.resolve("daemons/own/2.lock"));
  }

  private Path writeOld(String name) throws IOException {
    PrivateFiles.publish(root.resolve(name), new byte[0]);
    return Files.setLastModifiedTime(root.resolve(name), LONG_AGO);
  }
}
