package dev.goplex.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.rpc.Json;
import dev.goplex.tools.PathArguments;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Translates an agent's messages: path arguments on the way in, and answers on the way out. */
final class McpTranslation implements Translation {
  private final PathMap paths;
  private final AnswerPaths answers;

  McpTranslation(PathMap paths) {
    this.paths = paths;
    this.answers = new AnswerPaths(paths);
  }

  @Override
  public byte[] toServer(byte[] message) {
    return editEach(
        message,
        request -> {
          for (String name :
              Stream.concat(
                      PathArguments.NAMES.stream(),
                      Stream.of("symbol", "type", "interface", "packagePaths"))
                  .toList()) {
            Translation.editStrings(request.at("/params/arguments"), name, this::argument);
          }
        });
  }

  @Override
  public byte[] toClient(byte[] message, Set<Path> copies) {
    return editEach(
        message,
        reply -> {
          for (JsonNode part : reply.at("/result/content")) {
            Translation.editStrings(part, "text", answers::toClient);
          }
          Translation.editStrings(reply.path("result"), "structuredContent", answers::toClient);
          Translation.editStrings(reply.path("error"), "message", answers::toClient);
        });
  }

  private String argument(String text) {
    if (text.stripLeading().startsWith("[")) {
      // Some clients send a list as the string of its JSON.
      byte[] holder = ("{\"list\":" + text + "}").getBytes(UTF_8);
      byte[] mapped =
          Translation.edit(holder, tree -> Translation.editStrings(tree, "list", this::path));
      return Arrays.equals(mapped, holder) ? text : Json.parse(mapped).path("list").toString();
    }
    return path(text);
  }

  private String path(String text) {
    Path named = FileUris.toPath(text);
    return paths.textToServer(named == null ? text : named.toString());
  }

  private static byte[] editEach(byte[] messageOrBatch, Consumer<JsonNode> change) {
    return Translation.edit(
        messageOrBatch, tree -> (tree.isArray() ? tree : List.of(tree)).forEach(change));
  }
}
