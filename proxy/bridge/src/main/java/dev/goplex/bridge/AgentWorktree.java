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
 * Detects when an agent moves from one git work tree to another. Claude Code does not tell its MCP
 * servers when it enters a work tree, but its process changes its working directory.
 */
final class AgentWorktree {
  private final Repository repository;
  private final Path start;
  private final boolean isClaude = System.getenv("CLAUDE_PROJECT_DIR") != null;
  private final long parent = Watchdog.parent();

  /** The top of the work tree that the agent was last seen in. */
  private Path top;

  /**
   * The top of the work tree that calls go to. It differs from {@link #top} if the agent's work
   * tree has no module.
   */
  private Path servedTop;

  private boolean canTrackParent;

  AgentWorktree(Repository repository, Path start) {
    this.repository = repository;
    this.start = start;
    top = repository.top();
    servedTop = top;
    // The parent's working directory is no guide if it differs from ours at the start, as it does
    // for an editor with several windows.
    canTrackParent =
        Platform.current().proc("self") == null ? isClaude : start.equals(folderOfParent());
  }

  /** The agent's folder, if it has gone to another work tree since the last look; else null. */
  @Nullable Path moved() {
    if (!canTrackParent || (top.equals(repository.top()) && !hasWorktrees())) {
      return null;
    }
    Path folder = folderOfParent();
    canTrackParent = folder != null;
    Repository now = folder == null ? null : Repository.of(folder);
    if (now == null || !now.main().equals(repository.main()) || now.top().equals(top)) {
      return null;
    }
    top = now.top();
    return top.equals(repository.top()) ? start : folder;
  }

  /** Records that calls now go to the folder that {@link #moved} returned. */
  void followed() {
    servedTop = top;
  }

  /**
   * The note to add to a call's answer if the caller may be working in another work tree; otherwise
   * null.
   */
  @Nullable String worktreeNote(Envelope call) throws IOException {
    boolean mayBeElsewhere =
        !top.equals(servedTop)
            || (isClaude && hasWorktrees() && (!canTrackParent || hasSubagentWorktrees()));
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
  private boolean hasSubagentWorktrees() {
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
    ProcessBuilder builder =
        new ProcessBuilder(
            "/usr/sbin/lsof", "-a", "-b", "-p", Long.toString(parent), "-d", "cwd", "-Fn");
    // With no locale, lsof writes an accent as escaped bytes.
    builder.environment().put("LC_ALL", "en_US.UTF-8");
    Process lsof = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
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
