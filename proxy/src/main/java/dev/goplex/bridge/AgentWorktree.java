package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.goplex.platform.Platform;
import dev.goplex.wire.Envelope;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.Repository;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Follows an agent from one git work tree to another. Claude Code tells its servers nothing when it
 * enters one, but its own process changes its folder.
 */
final class AgentWorktree {
  private final Repository repository;
  private final Path start;
  private final boolean isClaude = System.getenv("CLAUDE_PROJECT_DIR") != null;
  private final long parent = Watchdog.parent();

  /** The top of the work tree that the agent was last seen in. */
  private Path top;

  /** The top of the work tree that calls go to. It stays behind if the agent's has no module. */
  private Path servedTop;

  private boolean isKnown;

  AgentWorktree(Repository repository, Path start) {
    this.repository = repository;
    this.start = start;
    top = repository.top();
    servedTop = top;
    // A parent that begins elsewhere, such as an editor with several windows, tells nothing.
    isKnown = Platform.current().proc("self") == null ? isClaude : start.equals(folderOfParent());
  }

  /** The agent's folder, if it has gone to another work tree since the last look; else null. */
  @Nullable Path moved() {
    if (!isKnown || (top.equals(repository.top()) && !hasWorktrees())) {
      return null;
    }
    Path folder = folderOfParent();
    isKnown = folder != null;
    Repository now = folder == null ? null : Repository.of(folder);
    if (now == null || !now.main().equals(repository.main()) || now.top().equals(top)) {
      return null;
    }
    top = now.top();
    return top.equals(repository.top()) ? start : folder;
  }

  /** Calls now go to the folder that {@link #moved} gave. */
  void followed() {
    servedTop = top;
  }

  /** What to add to the answer of a call whose caller may work in another tree; else null. */
  @Nullable String doubt(Envelope call) throws IOException {
    boolean mayBeElsewhere =
        !top.equals(servedTop)
            || (isClaude && hasWorktrees() && (!isKnown || hasHelpersWorktrees()));
    if (!mayBeElsewhere || namesAbsolutePath(call)) {
      return null;
    }
    return "Note: this answer is about the work tree "
        + servedTop
        + ". If you work in another one, pass absolute paths.";
  }

  private boolean hasWorktrees() {
    return entries(repository.main().resolve(".git/worktrees")).length
            + entries(repository.main().resolve("worktrees")).length
        > 0;
  }

  /** Claude Code's subagents may each have a work tree, and all use their parent's servers. */
  private boolean hasHelpersWorktrees() {
    for (File tree : entries(repository.main().resolve(".claude/worktrees"))) {
      if (!tree.toPath().equals(top)) {
        return true;
      }
    }
    return false;
  }

  private static File[] entries(Path folder) {
    return requireNonNullElse(folder.toFile().listFiles(), new File[0]);
  }

  private static boolean namesAbsolutePath(Envelope call) throws IOException {
    for (String text :
        McpReplies.texts(PlainJson.object(McpReplies.params(call).get("arguments")))) {
      if (new File(text).isAbsolute()) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Path folderOfParent() {
    Path link = Platform.current().proc(parent + "/cwd");
    try {
      return link != null ? Files.readSymbolicLink(link) : askLsof();
    } catch (IOException hidden) {
      return null;
    }
  }

  private @Nullable Path askLsof() throws IOException {
    Process lsof =
        new ProcessBuilder(
                "/usr/sbin/lsof", "-a", "-b", "-p", Long.toString(parent), "-d", "cwd", "-Fn")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (InputStream output = lsof.getInputStream()) {
      for (String line : new String(output.readNBytes(8192), UTF_8).split("\n", -1)) {
        if (line.startsWith("n/")) {
          return Path.of(line.substring(1));
        }
      }
      return null;
    }
  }
}
