package dev.goplex.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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

  /** Reads a file; one that is missing or unreadable is empty. */
  public static ModFile read(Path file) {
    String text;
    try (InputStream in = new FileInputStream(file.toFile())) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      text = bytes.length > MAX_BYTES ? "" : new String(bytes, UTF_8);
    } catch (IOException unreadable) {
      text = "";
    }
    return parse(text, requireNonNull(file.toAbsolutePath().getParent()));
  }

  /** Parses text whose relative paths start from {@code folder}. */
  public static ModFile parse(String text, Path folder) {
    String module = "";
    List<Path> uses = new ArrayList<>();
    List<Path> replacements = new ArrayList<>();
    Map<String, String> requires = new LinkedHashMap<>();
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
      String verb = block != null ? block : words.remove(0);
      if (words.isEmpty()) {
        continue;
      }
      String first = words.get(0);
      String last = words.get(words.size() - 1);
      if (first.equals("(")) {
        block = last.equals(")") ? null : verb;
      } else if (verb.equals("module")) {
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

  private static void addFolder(List<Path> into, Path base, String name) {
    try {
      into.add(RealPaths.of(base.resolve(name).normalize()));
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
