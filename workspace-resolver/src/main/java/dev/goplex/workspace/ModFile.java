package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What goplex needs from a {@code go.mod} or {@code go.work}. Lines that make no sense are passed
 * over: reporting them is the go command's job.
 *
 * @param requires the version of each required module
 */
public record ModFile(
    String module, List<Path> uses, List<Path> localReplacements, Map<String, String> requires) {

  /** The go command's own limit. A larger file reads as empty. */
  public static final int MAX_BYTES = 16 << 20;

  /**
   * Reads a file, with links in its folders resolved; one that is missing or unreadable is empty.
   */
  public static ModFile read(Path file) {
    return parse(text(file), folderOf(file));
  }

  /**
   * Reads a file, with its folders as the go command spells them: joined to the folder of {@code
   * file} as text, so that links stay and {@code ..} undoes the name before it.
   */
  public static ModFile readSpelled(Path file) {
    return parseSpelled(text(file), folderOf(file));
  }

  /** Parses text whose relative paths start from {@code folder}, and resolves links in them. */
  public static ModFile parse(String text, Path folder) {
    ModFile spelled = parseSpelled(text, folder);
    return new ModFile(
        spelled.module,
        RealPaths.ofAll(spelled.uses),
        RealPaths.ofAll(spelled.localReplacements),
        spelled.requires);
  }

  /** The paths in the {@code ignore} directives of a {@code go.mod}, for {@link #isIgnored}. */
  public static List<String> ignored(Path goMod) {
    List<String> paths = new ArrayList<>();
    for (List<String> directive : directives(text(goMod))) {
      if (directive.get(0).equals("ignore") && directive.size() == 2) {
        paths.add(directive.get(1));
      }
    }
    return paths;
  }

  /**
   * Whether {@code ./...} leaves out a folder, given from its module's root. {@code ./x} stands for
   * that one folder and {@code x} for any of that name, each with all that is below it.
   */
  public static boolean isIgnored(List<String> ignored, Path relativeFolder) {
    if (ignored.isEmpty() || relativeFolder.toString().isEmpty()) {
      return false;
    }
    String folder = betweenSlashes(relativeFolder.toString());
    for (String path : ignored) {
      if (path.startsWith("./")
          ? folder.startsWith(betweenSlashes(path.substring(2)))
          : folder.contains(betweenSlashes(path))) {
        return true;
      }
    }
    return false;
  }

  private static String betweenSlashes(String path) {
    String slashed = path.replace(File.separatorChar, '/');
    String opened = slashed.startsWith("/") ? slashed : "/".concat(slashed);
    return opened.endsWith("/") ? opened : opened.concat("/");
  }

  private static String text(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      return bytes.length > MAX_BYTES ? "" : new String(bytes, UTF_8);
    } catch (IOException unreadable) {
      return "";
    }
  }

  private static Path folderOf(Path file) {
    return requireNonNull(file.toAbsolutePath().getParent());
  }

  private static ModFile parseSpelled(String text, Path folder) {
    String module = "";
    List<Path> uses = new ArrayList<>();
    List<Path> replacements = new ArrayList<>();
    Map<String, String> requires = new LinkedHashMap<>();
    for (List<String> directive : directives(text)) {
      String verb = directive.get(0);
      List<String> words = directive.subList(1, directive.size());
      String first = words.get(0);
      String last = words.get(words.size() - 1);
      if (verb.equals("module")) {
        module = first;
      } else if (verb.equals("use")) {
        addFolder(uses, folder, first);
      } else if (verb.equals("require") && words.size() == 2) {
        requires.put(first, last);
      } else if (verb.equals("replace")
          && words.size() > 2
          && words.indexOf("=>") == words.size() - 2) {
        // A replacement without a version is a folder.
        addFolder(replacements, folder, last);
      }
    }
    return new ModFile(module, uses, replacements, requires);
  }

  /** Each is a verb and at least one more word. The lines of a block get the block's verb. */
  private static List<List<String>> directives(String text) {
    List<List<String>> directives = new ArrayList<>();
    String block = null;
    for (String line : text.split("\n", -1)) {
      List<String> words = words(line);
      if (words.isEmpty()) {
        continue;
      }
      if (words.get(0).equals(")")) {
        block = null;
        continue;
      }
      if (block != null) {
        words.add(0, block);
      }
      if (words.size() > 1 && words.get(1).equals("(")) {
        block = words.get(words.size() - 1).equals(")") ? null : words.get(0);
      } else if (words.size() > 1) {
        directives.add(words);
      }
    }
    return directives;
  }

  private static void addFolder(List<Path> into, Path base, String name) {
    try {
      into.add(base.resolve(name).normalize());
    } catch (InvalidPathException notAPath) {
      // The go command reports it.
    }
  }

  private static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    int at = 0;
    while (at < line.length() && !line.startsWith("//", at)) {
      char first = line.charAt(at);
      int start = at++;
      if (first == '"' || first == '`') {
        StringBuilder word = new StringBuilder();
        for (; at < line.length() && line.charAt(at) != first; at++) {
          if (first == '"' && line.charAt(at) == '\\' && at + 1 < line.length()) {
            at++;
          }
          word.append(line.charAt(at));
        }
        at++;
        words.add(word.toString());
      } else if (first == '(' || first == ')') {
        words.add(String.valueOf(first));
      } else if (first > ' ' && first != '\uFEFF') {
        while (at < line.length() && !endsWord(line, at)) {
          at++;
        }
        words.add(line.substring(start, at));
      }
    }
    return words;
  }

  private static boolean endsWord(String line, int at) {
    char c = line.charAt(at);
    return c <= ' ' || c == '(' || c == ')' || line.startsWith("//", at);
  }
}
