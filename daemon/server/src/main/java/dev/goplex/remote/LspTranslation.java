package dev.goplex.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.wire.FileUris;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Translates an editor's messages. It rewrites each JSON string and member name that consists of a
 * file URI.
 */
final class LspTranslation implements Translation {
  private static final int MAX_UNMAPPED_PATHS = 10_000;
  private static final byte[] SCHEME = "file:".getBytes(UTF_8);
  private static final byte[] ROOT_PATH = "rootPath".getBytes(UTF_8);

  /** The target of a Markdown link to a file. */
  private static final Pattern LINK = Pattern.compile("(?<=]\\()file:/[^)\\s]*");

  /** The members whose strings come from a document, or go into one. */
  private static final Set<String> TEXT =
      Set.of(
          ("text newText insertText textEditText filterText sortText label detail documentation"
                  + " contents value message placeholder newName name query")
              .split(" ", -1));

  private final PathMap paths;
  private final Path mirror;

  /**
   * The paths outside every mapping that the editor has sent, from the server's path to the
   * editor's. The least recently used comes first.
   */
  private final Map<Path, Path> unmappedPaths = new LinkedHashMap<>(16, 0.75f, true);

  LspTranslation(PathMap paths, Path mirror) {
    this.paths = paths;
    this.mirror = mirror;
  }

  @Override
  public byte[] toServer(byte[] message) {
    if (!contains(message, SCHEME) && !contains(message, ROOT_PATH)) {
      return message;
    }
    return Translation.edit(
        message,
        tree -> {
          Translation.editStrings(tree.path("params"), "rootPath", paths::textToServer);
          walk(tree, this::toServer);
        });
  }

  @Override
  public byte[] toClient(byte[] message, Set<Path> copies) {
    if (!contains(message, SCHEME)) {
      return message;
    }
    return Translation.edit(
        message,
        tree -> {
          boolean editorMayOpen =
              !tree.has("method") || tree.path("method").asText().equals("window/showDocument");
          walk(tree, path -> toClient(path, editorMayOpen, copies));
          Translation.editStrings(
              tree.at("/result/contents"),
              "value",
              hover ->
                  LINK.matcher(hover)
                      .replaceAll(
                          link ->
                              Matcher.quoteReplacement(
                                  uri(link.group(), path -> toClient(path, true, copies)))));
        });
  }

  private synchronized Path toServer(Path local) {
    // The mirror is checked first, because it may lie inside a mapped home folder.
    boolean copy = local.startsWith(mirror);
    Path mapped = copy ? null : paths.toServer(local);
    if (mapped != null) {
      return mapped;
    }
    Path remote = copy ? Path.of("/").resolve(mirror.relativize(local)) : local;
    unmappedPaths.put(remote, local);
    if (unmappedPaths.size() > MAX_UNMAPPED_PATHS) {
      unmappedPaths.remove(unmappedPaths.keySet().iterator().next());
    }
    return remote;
  }

  private synchronized Path toClient(Path remote, boolean editorMayOpen, Set<Path> copies) {
    Path mapped = paths.toClient(remote);
    if (mapped != null) {
      return mapped;
    }
    Path local =
        unmappedPaths.getOrDefault(
            remote, editorMayOpen ? Path.of(mirror.toString(), remote.toString()) : remote);
    if (editorMayOpen && local.startsWith(mirror)) {
      copies.add(remote);
    }
    return local;
  }

  private static JsonNode walk(JsonNode value, UnaryOperator<Path> move) {
    if (value instanceof ObjectNode object) {
      Map<String, JsonNode> members = new LinkedHashMap<>();
      object.forEachEntry(
          (name, member) ->
              members.put(
                  uri(name, move),
                  member.isTextual() && TEXT.contains(name) ? member : walk(member, move)));
      object.removeAll().setAll(members);
    } else if (value instanceof ArrayNode list) {
      for (int i = 0; i < list.size(); i++) {
        list.set(i, walk(list.get(i), move));
      }
    }
    return value.isTextual() ? TextNode.valueOf(uri(value.asText(), move)) : value;
  }

  private static String uri(String text, UnaryOperator<Path> move) {
    if (!text.startsWith("file:/") || text.contains("\n")) {
      return text;
    }
    int end = text.contains("#") ? text.indexOf('#') : text.length();
    Path path = FileUris.toPath(text.substring(0, end));
    if (path == null) {
      return text;
    }
    Path moved = move.apply(path);
    return moved.equals(path) ? text : FileUris.of(moved) + text.substring(end);
  }

  private static boolean contains(byte[] message, byte[] part) {
    return ByteBufUtil.indexOf(Unpooled.wrappedBuffer(part), Unpooled.wrappedBuffer(message)) >= 0;
  }
}
