package dev.goplex.extras;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Option;
import dev.goplex.syntax.Token;
import dev.goplex.syntax.Tokens;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Offers only field names at a key position in a literal of another package's struct. gopls does so
 * itself once the literal has a key.
 */
final class KeyedCompletion implements Extra {
  private static final int FIELD_KIND = 5;
  private static final String FIELD_KIND_JSON = "\"kind\":" + FIELD_KIND + ",";
  private static final int MAX_LOOK_BACK = 1000;

  @Override
  public Option option() {
    return Option.KEYED_COMPLETION;
  }

  @Override
  public boolean mayApply(GoFileRequest fileRequest, byte[] answer) {
    if (!fileRequest.method.equals(COMPLETION)) {
      return false;
    }
    String text = fileRequest.openText();
    if (text == null) {
      return TextScan.contains(answer, FIELD_KIND_JSON);
    }
    int brace = braceBefore(text, TextScan.wordStart(text, fileRequest.cursor(text)));
    if (brace <= 0) {
      return false;
    }
    // Unlike the brace of a block, the brace of a composite literal directly follows its type, or
    // else begins an element of an outer literal.
    boolean literal =
        TextScan.isWordPart(text.charAt(brace - 1))
            || "]{,:".indexOf(TextScan.before(text, brace)) >= 0;
    return literal
        && (followsQualifiedName(text, brace) || TextScan.contains(answer, FIELD_KIND_JSON));
  }

  @Override
  public Optional<JsonNode> improve(GoFileRequest fileRequest, JsonNode answer) {
    JsonNode items = answer.path("items");
    List<JsonNode> fields = items.valueStream().filter(KeyedCompletion::isFieldName).toList();
    if (fields.size() == items.size()
        || !fileRequest
            .key
            .setting(fileRequest.path, "analyses")
            .path("composites")
            .asBoolean(true)) {
      return Optional.empty();
    }
    GoFileRequest.FilePosition here = fileRequest.cursorPosition();
    Tokens tokens = here.file().tokens;
    int brace = tokens.indexAt(TextScan.wordStart(here.file().text, here.offset())) - 1;
    if (!tokens.get(brace).is("{") || tokens.all().inside(brace).split(",").size() > 1) {
      return Optional.empty();
    }
    Token name = tokens.get(EnclosingList.nameBefore(tokens, brace));
    boolean named = name.isWord() && followsQualifiedName(here.file().text, name.end());
    return fileRequest
        .follow("typeDefinition", here, name.isWord() ? name : tokens.get(brace))
        .filter(type -> !Objects.equals(type.path().getParent(), fileRequest.path.getParent()))
        .flatMap(type -> type.file().namedAt(type.offset()))
        // gopls offers bare field names only in a struct's literal, but none may match what is
        // typed.
        .filter(
            type ->
                !fields.isEmpty()
                    || (named && type.name().is(name.text()) && type.type().at(0).is("struct")))
        .map(type -> ((ObjectNode) answer).<JsonNode>set("items", Json.array(fields)));
  }

  /**
   * The offset of the opening brace before {@code offset}, if only white space and line comments
   * lie between them; otherwise -1.
   */
  private static int braceBefore(String text, int offset) {
    int at = offset - 1;
    while (at >= 0 && offset - at < MAX_LOOK_BACK && text.charAt(at) <= ' ') {
      String line = text.charAt(at) == '\n' ? TextScan.lineBefore(text, at) : "";
      int comment = line.indexOf("//");
      at -= comment < 0 ? 1 : line.length() - comment + 1;
    }
    return at >= 0 && text.charAt(at) == '{' ? at : -1;
  }

  /**
   * Whether a qualified name such as {@code pkg.T} ends at {@code end}, and is neither the element
   * type of a slice or map nor a function's result type.
   */
  private static boolean followsQualifiedName(String text, int end) {
    int dot = TextScan.wordStart(text, end) - 1;
    return dot > 0
        && text.charAt(dot) == '.'
        && "]*)".indexOf(TextScan.before(text, TextScan.wordStart(text, dot))) < 0;
  }

  private static boolean isFieldName(JsonNode item) {
    return item.path("kind").asInt() == FIELD_KIND && !item.path("label").asText().contains(".");
  }
}
