package dev.goplex.edits;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.goplex.loop.Failure;
import dev.goplex.state.Fingerprint;
import dev.goplex.workspace.RealPaths;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the edits that have been offered to agents, by id, and writes one on request. Any
 * thread may use it.
 */
public final class Offers {
  private static final int MAX_CHARS = 16 << 20;

  private final Cache<String, Edit> offered =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_CHARS)
          .expireAfterWrite(Duration.ofHours(12))
          .<String, Edit>weigher(
              (id, edit) ->
                  edit.changes().stream()
                      .mapToInt(change -> 1000 + 2 * change.after().length())
                      .sum())
          .build();

  /**
   * The cache evicts an edit at once if it alone is over the limit, so the newest is kept here too.
   */
  private volatile @Nullable Edit newest;

  /** Remembers an edit, and gives its id. */
  public String offer(Edit edit) {
    String id = edit.id();
    offered.put(id, edit);
    newest = edit;
    return id;
  }

  /**
   * Writes all files of an edit, or none. One edit is written at a time, so of two that touch the
   * same file the second finds it changed.
   */
  public synchronized Edit apply(String id) {
    Edit last = newest;
    Edit edit = last != null && last.id().equals(id) ? last : offered.getIfPresent(id);
    if (edit == null) {
      throw new Failure("no edit \"%.100s\" is on offer; ask for the edit again".formatted(id));
    }
    if (!edit.staysInside()) {
      throw new Failure("the edit would write outside the workspace; nothing was written");
    }
    Map<Edit.Change, Path> drafts = new LinkedHashMap<>();
    List<Edit.Change> written = new ArrayList<>();
    try {
      for (Edit.Change change : edit.changes()) {
        drafts.put(change, draftName(change));
        draft(change, change.after());
      }
      // Check as late as possible, since other programs can write to the files at any time.
      for (Edit.Change change : edit.changes()) {
        checkUnchanged(change);
      }
      for (Edit.Change change : edit.changes()) {
        Files.move(draftName(change), RealPaths.of(change.file()), StandardCopyOption.ATOMIC_MOVE);
        written.add(change);
      }
      return edit;
    } catch (IOException e) {
      throw new Failure("cannot write the edit (" + e + "); " + undo(written));
    } finally {
      drafts.values().forEach(draft -> draft.toFile().delete());
    }
  }

  private static void checkUnchanged(Edit.Change change) throws IOException {
    Path file = change.file();
    String before = change.before();
    boolean same =
        before == null
            ? Files.notExists(file, LinkOption.NOFOLLOW_LINKS)
            : Files.isRegularFile(file)
                && Arrays.equals(Files.readAllBytes(file), before.getBytes(UTF_8));
    if (!same) {
      throw new Failure(
          file
              + " has changed since the edit was offered; nothing was written; ask for the edit again");
    }
    if (before != null && !Files.isWritable(file)) {
      throw new AccessDeniedException(file.toString());
    }
  }

  /**
   * Writes a file's new text to a temporary file beside it. The temporary file has the same mode
   * and owner, and a name that Go ignores.
   */
  private static void draft(Edit.Change change, String text) throws IOException {
    Path draft = draftName(change);
    Files.deleteIfExists(draft);
    if (Files.isRegularFile(change.file())) {
      Files.copy(change.file(), draft, StandardCopyOption.COPY_ATTRIBUTES);
    }
    Files.writeString(draft, text);
  }

  private static Path draftName(Edit.Change change) {
    Path real = RealPaths.of(change.file());
    return real.resolveSibling(
        ".goplex-"
            + ProcessHandle.current().pid()
            + "-"
            + Long.toHexString(Fingerprint.of(real.toString())));
  }

  private static String undo(List<Edit.Change> written) {
    try {
      for (Edit.Change change : written) {
        String before = change.before();
        if (before == null) {
          Files.delete(change.file());
        } else {
          draft(change, before);
          Files.move(
              draftName(change), RealPaths.of(change.file()), StandardCopyOption.ATOMIC_MOVE);
        }
      }
      return "no file was changed";
    } catch (IOException e) {
      return "nor could these be restored: " + written.stream().map(Edit.Change::file).toList();
    }
  }
}
