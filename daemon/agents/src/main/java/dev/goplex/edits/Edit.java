package dev.goplex.edits;

import static java.util.stream.Collectors.joining;

import com.github.difflib.UnifiedDiffUtils;
import dev.goplex.state.Fingerprint;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Workspace;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Changes to the files of one workspace. Each change includes the text of the file that it was
 * computed from.
 */
public record Edit(Workspace workspace, List<Change> changes) {
  private static final int CONTEXT_LINES = 3;

  /** {@code before} is null for a new file. */
  public record Change(Path file, @Nullable String before, String after) {
    /** A change that keeps the file's line ends: gopls writes line feeds only. */
    public static Change of(Path file, @Nullable String before, String after) {
      boolean crlf =
          before != null && before.contains("\r\n") && before.replace("\r\n", "").indexOf('\n') < 0;
      return new Change(
          file, before, crlf ? after.replace("\r\n", "\n").replace("\n", "\r\n") : after);
    }

    /** Its unified diff, without the lines that name the file. */
    public String hunks() {
      List<String> old = lines(before == null ? "" : before);
      // The library numbers the lines of an empty file from 1, which git refuses.
      return UnifiedDiffUtils.generateUnifiedDiff(
              "", "", old, LineDiff.of(old, lines(after)), CONTEXT_LINES)
          .stream()
          .skip(2)
          .map(line -> (old.isEmpty() ? line.replaceFirst("^@@ -1,0", "@@ -0,0") : line) + "\n")
          .collect(joining());
    }
  }

  /** A hash of the paths and of the texts before and after, so equal edits have equal ids. */
  public String id() {
    StringBuilder all = new StringBuilder();
    changes.forEach(
        change ->
            all.append(change.file)
                .append('\0')
                .append(change.before)
                .append('\0')
                .append(change.after)
                .append('\0'));
    return HexFormat.of().toHexDigits(Fingerprint.of(all.toString())).substring(0, 12);
  }

  /** A unified diff that {@code git apply} takes in a folder. Blocks. */
  public String diff(Path folder) {
    StringBuilder diff = new StringBuilder();
    for (Change change : changes) {
      // Real paths are used, because git refuses to apply a patch through a symlink.
      Path file = RealPaths.of(folder).relativize(RealPaths.ofSource(change.file));
      String name = file.toString().replace(File.separatorChar, '/');
      diff.append("--- ")
          .append(change.before == null ? "/dev/null" : quote("a/" + name))
          .append("\n+++ ")
          .append(quote("b/" + name))
          .append('\n')
          .append(change.hunks());
    }
    return diff.toString();
  }

  /** Whether every file lies in the workspace's own modules, wherever links lead. Blocks. */
  public boolean staysInside() {
    List<Path> roots =
        Stream.concat(Stream.of(workspace.root()), workspace.modules().stream())
            .map(RealPaths::of)
            .toList();
    return !workspace.isInstalled()
        && changes.stream()
            .map(change -> RealPaths.of(change.file))
            .allMatch(real -> roots.stream().anyMatch(real::startsWith));
  }

  private static List<String> lines(String text) {
    List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
    String last = lines.remove(lines.size() - 1);
    if (!last.isEmpty()) {
      lines.add(last + "\n\\ No newline at end of file");
    }
    return lines;
  }

  private static String quote(String name) {
    return name.chars().noneMatch(c -> c <= ' ' || c == '"' || c == '\\')
        ? name
        : '"'
            + name.replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("\t", "\\t")
            + '"';
  }
}
