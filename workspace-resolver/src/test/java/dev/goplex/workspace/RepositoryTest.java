package dev.goplex.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepositoryTest {
  @ParameterizedTest
  @CsvSource({
    // The .git file of "tree", the folder that has a commondir file, the project's root.
    "gitdir: TOP/main/.git/worktrees/t, main/.git/worktrees/t, main/api",
    "gitdir: ../main/.git/worktrees/t,  main/.git/worktrees/t, main/api",
    "gitdir: ../bare.git/worktrees/t,   bare.git/worktrees/t,  bare.git/api",
    "gitdir: ../main/.git/modules/t,    main/.git/worktrees/t, tree/api",
    "nonsense,                          main/.git/worktrees/t, tree/api",
  })
  void onlyALinkedWorktreeJoinsTheMainProject(
      String link, String gitDir, String project, @TempDir Path scratch) throws IOException {
    Path top = scratch.toRealPath();
    Path module = Files.createDirectories(top.resolve("tree/api"));
    Files.writeString(top.resolve("tree/.git"), link.replace("TOP", top.toString()) + "\n");
    Files.writeString(Files.createDirectories(top.resolve(gitDir)).resolve("commondir"), "../..\n");

    assertThat(Repository.projectRoot(new Workspace(module, null))).isEqualTo(top.resolve(project));
  }

  @Test
  void mainWorkTreeIsItsOwnProject(@TempDir Path top) throws IOException {
    Files.createDirectory(top.resolve(".git"));

    assertThat(Repository.of(top.resolve("a/b"))).isEqualTo(new Repository(top, top));
    assertThat(Repository.projectRoot(new Workspace(top, null))).isEqualTo(top);
  }
}
