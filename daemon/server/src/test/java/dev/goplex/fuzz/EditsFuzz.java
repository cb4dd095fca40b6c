package dev.goplex.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.edits.Edit;
import dev.goplex.loop.Failure;
import dev.goplex.rpc.Json;
import dev.goplex.text.ContentChanges;
import dev.goplex.text.TextEdits;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The input is two texts and a JSON array of changes, with {@code |} between them. */
final class EditsFuzz {
  private static final Path ROOT = Path.of("m").toAbsolutePath();
  private static final Pattern HUNK = Pattern.compile("@@ -(\\d+),\\d+ .*");

  private EditsFuzz() {}

  static void check(byte[] input) {
    String[] parts = (new String(input, UTF_8) + "||").split("\\|", -1);
    String before = parts[0];
    String after = parts[1];

    ObjectNode change = ContentChanges.between(before, after);
    assertThat(ContentChanges.apply(before, Json.array(List.of(change)))).isEqualTo(after);
    change.set("newText", change.get("text"));
    assertThat(TextEdits.apply(before, Json.array(List.of(change)))).isEqualTo(after);

    Edit edit =
        new Edit(
            new Workspace(ROOT, null),
            List.of(new Edit.Change(ROOT.resolve("a.go"), before, after)));
    assertThat(patch(before, edit.diff(edit.workspace().root()))).isEqualTo(after);

    try {
      JsonNode changes = Json.parse(parts[2].getBytes(UTF_8));
      TextEdits.apply(before, changes);
      ContentChanges.apply(before, changes);
    } catch (Failure refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }

  private static String patch(String text, String diff) {
    List<String> old = text.isEmpty() ? List.of() : List.of(text.split("(?<=\n)", 0));
    String[] lines = diff.split("\n", -1);
    StringBuilder result = new StringBuilder();
    int next = 0;
    for (int i = 2; i < lines.length - 1; i++) {
      Matcher hunk = HUNK.matcher(lines[i]);
      if (hunk.matches()) {
        for (; next < Integer.parseInt(hunk.group(1)) - 1; next++) {
          result.append(old.get(next));
        }
      } else if (!lines[i].startsWith("\\")) {
        String line = lines[i].substring(1) + (lines[i + 1].startsWith("\\") ? "" : "\n");
        if (!lines[i].startsWith("+")) {
          assertThat(old.get(next++)).isEqualTo(line);
        }
        result.append(lines[i].startsWith("-") ? "" : line);
      }
    }
    return result + String.join("", old.subList(next, old.size()));
  }
}
