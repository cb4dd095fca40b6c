package dev.goplex.modules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.session.Overlay;
import dev.goplex.toolchain.Executables;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Reads a git work tree and its history. It writes nothing, fetches nothing, and runs no program
 * that the repository's configuration names. It blocks.
 */
@Internal
public final class Git {
  private static final long LIMIT_SECONDS = 60;
  private static final int MAX_OUTPUT_BYTES = 64 << 20;

  /** How a run ended. */
  public static final class Result {
    public final int status;
    public final byte[] output;
    public final String errors;

    private Result(int status, byte[] output, String errors) {
      this.status = status;
      this.output = output;
      this.errors = errors;
    }

    public String text() {
      return new String(output, UTF_8);
    }
  }

  /** The top of the work tree. */
  public final Path top;

  private Git(Path top) {
    this.top = top;
  }

  /** The work tree that a real path lies in. */
  public static Optional<Git> at(Path path) {
    return Optional.ofNullable(Repository.of(path)).map(repository -> new Git(repository.top()));
  }

  /** The commit that a name stands for. */
  public Optional<String> commit(String name) {
    return name.startsWith("-") || name.indexOf(0) >= 0
        ? Optional.empty()
        : line("rev-parse", "--verify", "--quiet", name + "^{commit}");
  }

  /** As {@link #commit}, but fails with the reason. */
  public String requireCommit(String name) {
    return commit(name)
        .orElseThrow(
            () ->
                new Failure(
                    (name.startsWith("-")
                            ? "\"%.200s\" is no ref, since it starts with a dash"
                            : "git knows no commit \"%.200s\"")
                        .formatted(name)));
  }

  /** The best common ancestor of {@code HEAD} and a commit. */
  public Optional<String> commonAncestor(String commit) {
    return commit("HEAD").flatMap(head -> line("merge-base", head, commit));
  }

  /**
   * As {@link #commonAncestor}, but fails with the reason. {@code name} is what that calls the
   * commit.
   */
  public String requireCommonAncestor(String commit, String name) {
    return commonAncestor(commit)
        .orElseThrow(
            () ->
                new Failure(
                    "HEAD and %.200s have no common ancestor; a shallow clone may lack it"
                        .formatted(name)));
  }

  /** Whether a merge, a rebase or the like has left conflicts, or waits for its commit. */
  public boolean isMerging() {
    return commit("MERGE_HEAD").isPresent() || !names("ls-files", "--unmerged", "-z").isEmpty();
  }

  /** The tops of all work trees of the repository that are on disk. */
  public List<Path> worktrees() {
    return Stream.of(require("worktree", "list", "--porcelain").text().split("\n", -1))
        .filter(line -> line.startsWith("worktree "))
        .map(line -> RealPaths.of(Path.of(line.substring("worktree ".length()))))
        .filter(folder -> folder.resolve(".git").toFile().exists())
        .toList();
  }

  /**
   * The files on disk that may differ from a commit's, those that git does not track yet included.
   */
  public Set<Path> changedSince(String commit) {
    // To compare a file with the index, git would run the filters that its attributes name.
    List<String> status = new ArrayList<>();
    for (String setting :
        run(new byte[0], List.of("config", "-z", "--name-only", "--get-regexp", "^filter\\."))
            .text()
            .split("\0", 0)) {
      if (!setting.isEmpty()) {
        status.addAll(List.of("-c", setting + "="));
      }
    }
    status.addAll(
        List.of(
            "status",
            "--porcelain",
            "-z",
            "--no-renames",
            "--untracked-files=all",
            "--ignore-submodules=dirty"));
    Set<Path> files = new TreeSet<>(changedBetween(commit, "HEAD"));
    names(status.toArray(String[]::new)).stream()
        .filter(entry -> !entry.endsWith("/"))
        .forEach(entry -> files.add(top.resolve(entry.substring("XY ".length()))));
    return files;
  }

  public Set<Path> changedBetween(String commit, String other) {
    return names("diff-tree", "-r", "-z", "--name-only", "--no-renames", commit, other).stream()
        .map(top::resolve)
        .collect(toCollection(TreeSet::new));
  }

  /** The content of files in a commit. Those that it lacks are left out. */
  public Map<Path, byte[]> read(String commit, Collection<Path> files) {
    List<Path> asked = files.stream().filter(file -> file.toString().indexOf('\n') < 0).toList();
    String names =
        asked.stream()
            .map(
                file ->
                    commit
                        + ":"
                        + top.relativize(file).toString().replace(File.separatorChar, '/')
                        + "\n")
            .collect(joining());
    byte[] output =
        asked.isEmpty()
            ? new byte[0]
            : succeeded(
                    run(
                        names.getBytes(UTF_8),
                        List.of("cat-file", "--batch=%(objecttype) %(objectsize)")))
                .output;
    Map<Path, byte[]> contents = new TreeMap<>();
    int at = 0;
    for (Path file : asked) {
      int start = at;
      while (output[at++] != '\n') {}
      String heading = new String(output, start, at - 1 - start, UTF_8);
      if (heading.matches("[a-z]+ \\d+")) {
        int size = Integer.parseInt(heading.substring(heading.indexOf(' ') + 1));
        if (heading.startsWith("blob")) {
          contents.put(file, Arrays.copyOfRange(output, at, at + size));
        }
        at += size + 1;
      }
    }
    return contents;
  }

  /** Some of the work tree's files as they were in a commit, as an overlay with real paths. */
  public Overlay asOf(String commit, List<Path> files) {
    Map<Path, byte[]> contents = read(commit, files);
    return new Overlay(
        files.stream()
            .collect(
                toMap(
                    file -> file,
                    file ->
                        Optional.ofNullable(contents.get(file))
                            .map(bytes -> new String(bytes, UTF_8)))));
  }

  /** Runs a command that only reads. */
  public Result run(byte[] input, List<String> arguments) {
    Path git = Executables.find(System.getenv("PATH"), "git");
    if (git == null) {
      throw new Failure("cannot run git: it is not on the daemon's PATH");
    }
    List<String> command =
        new ArrayList<>(
            List.of(git.toString(), "-c", "core.fsmonitor=false", "-c", "protocol.allow=never"));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).directory(top.toFile());
    builder
        .environment()
        .keySet()
        .removeAll(Set.of("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"));
    builder
        .environment()
        .putAll(
            Map.of(
                "GIT_OPTIONAL_LOCKS", "0", "GIT_NO_LAZY_FETCH", "1", "GIT_ALLOW_PROTOCOL", "none"));
    try {
      return await(builder.start(), input);
    } catch (IOException failure) {
      throw new Failure("cannot run git: " + Log.describe(failure));
    }
  }

  private static Result await(Process git, byte[] input) throws IOException {
    git.onExit()
        .completeOnTimeout(git, LIMIT_SECONDS, TimeUnit.SECONDS)
        .thenAccept(late -> late.toHandle().destroyForcibly());
    // git writes while it reads, and would block on a full pipe.
    Executor thread = task -> Loop.threads("git").newThread(task).start();
    thread.execute(() -> feed(git, input));
    CompletableFuture<String> errors = CompletableFuture.supplyAsync(() -> errorsOf(git), thread);
    try (InputStream in = git.getInputStream()) {
      byte[] output = in.readNBytes(MAX_OUTPUT_BYTES + 1);
      if (output.length > MAX_OUTPUT_BYTES) {
        throw new IOException("its output is larger than the limit of 64 MB");
      }
      return new Result(git.onExit().join().exitValue(), output, errors.join());
    }
  }

  private static void feed(Process git, byte[] input) {
    try (OutputStream out = git.getOutputStream()) {
      out.write(input);
    } catch (IOException exited) {
      // Its status says why.
    }
  }

  private static String errorsOf(Process git) {
    try (InputStream in = git.getErrorStream()) {
      String text = new String(in.readNBytes(2000), UTF_8).strip();
      in.transferTo(OutputStream.nullOutputStream());
      return text;
    } catch (IOException killed) {
      return "";
    }
  }

  /** Empty if git answers no, which is status 1. */
  private Optional<String> line(String... arguments) {
    Result result = run(new byte[0], List.of(arguments));
    return result.status == 1 ? Optional.empty() : Optional.of(succeeded(result).text().strip());
  }

  private List<String> names(String... arguments) {
    return Stream.of(require(arguments).text().split("\0", -1))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  private Result require(String... arguments) {
    return succeeded(run(new byte[0], List.of(arguments)));
  }

  private Result succeeded(Result result) {
    if (result.status != 0) {
      throw new Failure(
          "git fails in "
              + top
              + ": "
              + (result.errors.isEmpty() ? "status " + result.status : result.errors));
    }
    return result;
  }
}
