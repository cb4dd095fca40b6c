package dev.goplex.rename;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.RpcError;
import dev.goplex.symbols.Place;
import dev.goplex.symbols.PlaceInBuild;
import dev.goplex.symbols.Program;
import dev.goplex.symbols.Source;
import dev.goplex.syntax.Token;
import dev.goplex.text.TextEdits;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Asks gopls to rename one declaration in one build, and keeps only the places where the old name
 * really stands.
 */
record GoplsRename(String oldName, String newName) {
  /**
   * @throws RpcError if gopls refuses
   */
  List<Place> placesFor(PlaceInBuild site) {
    Program program = site.program();
    JsonNode edit = site.ask("textDocument/rename", at -> at.parameters().put("newName", newName));
    List<Place> places = new ArrayList<>();
    TextEdits.byFile(edit)
        .forEach(
            (file, edits) -> {
              // Only newer releases of gopls edit assembly, which Namesakes does for all. It also
              // edits what cgo generates.
              if (file.toString().endsWith(".go")) {
                edits.forEach(
                    one ->
                        oldNameAt(program.place(program.source(file), one.at("/range/start")))
                            .ifPresent(places::add));
              }
            });
    return places.stream().distinct().toList();
  }

  /**
   * The old name that one of gopls's edits is for. gopls also replaces the start of the type's
   * other receivers, whatever they are called. And within a block comment it counts as if no line
   * ended in a carriage return.
   */
  private Optional<Place> oldNameAt(Place given) {
    Source source = given.source();
    if (given.isInCode() && source.file().around(given.offset()).isPresent()) {
      return Optional.of(given).filter(place -> place.word().equals(oldName));
    }
    int offset =
        source.file().tokens.comments().stream()
            .filter(comment -> comment.start() < given.offset() && given.offset() < comment.end())
            .findFirst()
            .orElse(new Token(Token.Kind.COMMENT, given.offset(), 0, ""))
            .start();
    for (int left = given.offset() - offset;
        left > 0 || source.text().startsWith("\r", offset);
        offset++) {
      left -= source.text().charAt(offset) == '\r' ? 0 : 1;
    }
    return Stream.of(offset, given.offset())
        .filter(at -> source.text().startsWith(oldName, at))
        .findFirst()
        .map(at -> new Place(source, at));
  }
}
