package dev.goplex.extras;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Option;
import dev.goplex.syntax.Declaration;
import dev.goplex.syntax.Members;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Token;
import dev.goplex.syntax.Tokens;
import dev.goplex.text.Positions;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Adds to the hover on the {@code func} keyword of a function literal the named function type that
 * the literal is passed as.
 */
final class LiteralHover implements Extra {
  static final String HOVER = "textDocument/hover";
  private static final String FUNC = "func";
  private static final Pattern FUNCTION_TYPE = Pattern.compile("\\btype \\S+(?: .*)? func\\(");

  @Override
  public Option option() {
    return Option.LITERAL_HOVER;
  }

  @Override
  public boolean mayApply(GoFileRequest fileRequest, byte[] answer) {
    if (!fileRequest.method.equals(HOVER)) {
      return false;
    }
    String text = fileRequest.openText();
    if (text == null) {
      // For a function literal, gopls answers null or the literal's signature.
      return answer[0] == 'n' || TextScan.contains(answer, "func(");
    }
    int start = TextScan.wordStart(text, fileRequest.cursor(text));
    // At the start of a line, "func (" begins a method declaration, not a literal.
    return (text.startsWith(FUNC + "(", start) || text.startsWith(FUNC + " (", start))
        && !TextScan.lineBefore(text, start).isEmpty();
  }

  @Override
  public Optional<JsonNode> improve(GoFileRequest fileRequest, JsonNode answer) {
    GoFileRequest.FilePosition here = fileRequest.cursorPosition();
    Tokens tokens = here.file().tokens;
    int literal = tokens.indexAt(TextScan.wordStart(here.file().text, here.offset()));
    Token keyword = tokens.get(literal);
    if (!keyword.is(FUNC) || keyword.start() > here.offset()) {
      return Optional.empty();
    }
    JsonNode range = Positions.range(here.file().text, keyword.start(), keyword.end());
    Optional<JsonNode> hover =
        tokens.get(literal - 1).is(":")
            ? ofField(fileRequest, here, tokens.get(literal - 2))
            : ofArgument(fileRequest, here, literal);
    return hover.flatMap(type -> join(answer, type.path("contents"), range));
  }

  private static Optional<JsonNode> ofField(
      GoFileRequest fileRequest, GoFileRequest.FilePosition here, Token key) {
    return fileRequest
        .follow("definition", here, key)
        .flatMap(
            there ->
                there
                    .file()
                    .namedAt(there.offset())
                    .filter(field -> field.kind() == Declaration.Kind.FIELD)
                    .flatMap(field -> Members.typeName(field.type()))
                    .map(name -> fileRequest.askAt("hover", there, name)));
  }

  private static Optional<JsonNode> ofArgument(
      GoFileRequest fileRequest, GoFileRequest.FilePosition here, int literal) {
    Tokens tokens = here.file().tokens;
    int bracket = EnclosingList.around(tokens, literal);
    Token callee = tokens.get(EnclosingList.nameBefore(tokens, bracket));
    if (!tokens.get(bracket).is("(") || !callee.isWord()) {
      return Optional.empty();
    }
    List<Span> arguments = tokens.all().inside(bracket).split(",");
    int position =
        IntStream.range(0, arguments.size())
            .filter(i -> arguments.get(i).from() == literal && arguments.get(i).last().is("}"))
            .findFirst()
            .orElse(-1);
    return position < 0
        ? Optional.empty()
        : fileRequest
            .follow("definition", here, callee)
            .flatMap(
                there ->
                    parameterType(there, position)
                        .map(name -> fileRequest.askAt("hover", there, name)));
  }

  /**
   * The name of a parameter's type, in the callee's declaration. If the callee is a type, the call
   * is a conversion, and the result is that type's name.
   */
  private static Optional<Token> parameterType(GoFileRequest.FilePosition callee, int position) {
    Span from = callee.file().tokens.all().skip(callee.file().tokens.indexAt(callee.offset()));
    if (callee.file().namedAt(callee.offset()).filter(LiteralHover::isType).isPresent()) {
      return Optional.of(from.at(0));
    }
    int list = from.at(1).is("[") ? from.after(1) : 1;
    list += from.at(list).is(":=") || from.at(list).is("=") ? 1 : 0;
    list += from.at(list).is(FUNC) ? 1 : 0;
    List<Span> types =
        from.at(list).is("(") ? Members.parameterTypes(from.inside(list)) : List.of();
    if (types.isEmpty()) {
      return Optional.empty();
    }
    Span type = types.get(Math.min(position, types.size() - 1));
    return Members.typeName(type.at(0).is("...") ? type.skip(1) : type);
  }

  private static boolean isType(Declaration declaration) {
    return declaration.kind() == Declaration.Kind.TYPE;
  }

  /**
   * Appends the hover of the function type to gopls's answer. Both come from gopls, so both are in
   * a format that the editor accepts.
   */
  private static Optional<JsonNode> join(JsonNode answer, JsonNode contents, JsonNode range) {
    String type = contents.path("value").asText();
    String own = answer.at("/contents/value").asText();
    Matcher declaration = FUNCTION_TYPE.matcher(type);
    if (!declaration.find() || own.contains(declaration.group())) {
      return Optional.empty();
    }
    String rule = contents.path("kind").asText().equals("markdown") ? "\n\n---\n\n" : "\n\n";
    String value = own.isEmpty() ? type : own + rule + type;
    return Optional.of(
        Json.object(
            "contents",
            Json.object("kind", contents.path("kind"), "value", value),
            "range",
            range));
  }
}
