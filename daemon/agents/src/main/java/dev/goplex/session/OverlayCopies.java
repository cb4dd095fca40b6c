package dev.goplex.session;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The copies through which the go command reads an overlay. Some tools name the copy that they were
 * given, by a path that may be relative. This puts the true names back.
 */
final class OverlayCopies {
  private final String folder;
  private final char separator;
  private final Map<String, String> filesByCopy = new HashMap<>();

  /**
   * @param folder the name of the folder that has the copies
   * @param replacements the path of the copy of each file
   */
  OverlayCopies(String folder, char separator, Map<String, String> replacements) {
    this.folder = folder;
    this.separator = separator;
    replacements.forEach(
        (file, copy) -> filesByCopy.put(copy.substring(copy.lastIndexOf(separator) + 1), file));
  }

  String withTrueNames(String text) {
    return replace(text, "^.*", UnaryOperator.identity());
  }

  String withTrueNamesInJson(String json) {
    // From the start of a string, or of a line within one.
    return replace(
        json, "(?<=\\\\n|\")[^\"\\\\\n]*(?:\\\\\\\\[^\"\\\\\n]*)*", OverlayCopies::escaped);
  }

  private String replace(String output, String parents, UnaryOperator<String> spelling) {
    if (!output.contains(folder)) {
      return output;
    }
    return Pattern.compile(
            parents + Pattern.quote(spelling.apply(folder + separator)) + "([^:\n]+)",
            Pattern.MULTILINE)
        .matcher(output)
        .replaceAll(
            found -> {
              String file = filesByCopy.get(found.group(1));
              return Matcher.quoteReplacement(file == null ? found.group() : spelling.apply(file));
            });
  }

  private static String escaped(String text) {
    String quoted = TextNode.valueOf(text).toString();
    return quoted.substring(1, quoted.length() - 1);
  }
}
