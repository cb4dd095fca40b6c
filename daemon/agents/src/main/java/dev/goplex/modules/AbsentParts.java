package dev.goplex.modules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Finds the parts of a git repository that are not on disk. It blocks. */
final class AbsentParts {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern SPARSE = Pattern.compile("(?im)^\\s*sparseCheckout\\s*=\\s*(\\w+)");
  private static final Pattern SUBMODULE =
      Pattern.compile("(?m)^\\s*path\\s*=\\s*\"?([^\"\\x00\\r\\n]+)");

  private AbsentParts() {}

  /** A note for each kind of absence in the work tree at {@code top}. */
  static List<String> in(Path top) {
    List<String> notes = new ArrayList<>();
    if (isSparse(top.toFile())) {
      notes.add("this is a sparse checkout, so the files that are not on disk were not looked at.");
    }
    String submodules =
        SUBMODULE
            .matcher(read(new File(top.toFile(), ".gitmodules")))
            .results()
            .map(found -> found.group(1).strip())
            .filter(path -> Arrays.equals(new File(top.toFile(), path).list(), new String[0]))
            .limit(20)
            .collect(joining(", "));
    if (!submodules.isEmpty()) {
      notes.add(
          "these submodules are not checked out, so they were not looked at: " + submodules + ".");
    }
    return notes;
  }

  private static boolean isSparse(File top) {
    File own = follow(top, read(new File(top, ".git")).replaceFirst("^gitdir:", ""), ".git");
    if (!new File(own, "info/sparse-checkout").isFile()) {
      return false;
    }
    File common = follow(own, read(new File(own, "commondir")), ".");
    return SPARSE
        .matcher(read(new File(common, "config")) + "\n" + read(new File(own, "config.worktree")))
        .results()
        .reduce((earlier, later) -> later)
        .filter(last -> last.group(1).equals("true"))
        .isPresent();
  }

  private static File follow(File from, String link, String otherwise) {
    File named = new File(link.isBlank() ? otherwise : link.strip());
    return named.isAbsolute() ? named : new File(from, named.getPath());
  }

  private static String read(File file) {
    if (!file.isFile()) {
      return "";
    }
    try (InputStream in = new FileInputStream(file)) {
      return new String(in.readNBytes(MAX_BYTES), UTF_8);
    } catch (IOException unreadable) {
      return "";
    }
  }
}
