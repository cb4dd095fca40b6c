package dev.goplex.coverage;

import dev.goplex.symbols.Place;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The text of gopls's {@code go_symbol_references}, taken apart and put together again. */
final class ReferencesText {
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?md)^Located in the file: (.*)\nThe reference is located on line (\\d+), which has content `(.*)`$");

  /** One reference. Its line counts from 0. */
  record Entry(Path file, int line, String content) {
    static Entry at(Place place) {
      return new Entry(place.source().path(), place.line() - 1, place.lineText().stripLeading());
    }
  }

  private ReferencesText() {}

  /** The references in order. The first is the declaration. */
  static Stream<Entry> parse(String text) {
    return ENTRY
        .matcher(text)
        .results()
        .map(
            found ->
                new Entry(
                    Path.of(found.group(1)), Integer.parseInt(found.group(2)), found.group(3)));
  }

  static String join(List<Entry> entries) {
    StringBuilder text =
        new StringBuilder(
            "The object has " + entries.size() + " references. Their locations are listed below\n");
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      text.append("Reference ")
          .append(i + 1)
          .append("\nLocated in the file: ")
          .append(entry.file.toString().replace(File.separatorChar, '/'))
          .append("\nThe reference is located on line ")
          .append(entry.line)
          .append(", which has content `")
          .append(entry.content)
          .append("`\n\n");
    }
    return text.toString();
  }
}
