package dev.goplex.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActiveWorktreesTest {
  @Test
  void onlyWorktreesThatGitHasLatelyWrittenCount(@TempDir Path project) throws IOException {
    Files.createFile(
        Files.createDirectories(project.resolve(".git/worktrees/one")).resolve("index"));
    assertThat(ActiveWorktrees.areMany(project, Instant.now())).isFalse();

    Files.createFile(
        Files.createDirectories(project.resolve(".git/worktrees/two")).resolve("index"));
    assertThat(ActiveWorktrees.areMany(project.resolve("module"), Instant.now())).isTrue();
    assertThat(ActiveWorktrees.areMany(project, Instant.now().plus(Duration.ofDays(2)))).isFalse();
  }
}
