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

/** Translates an editor's messages: the strings and names that are wholly file URIs. */
final class LspTranslation implements Translation {
  private static final int MAX_NAMED = 10_000;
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

  /** The unmapped paths that the editor has named, each with its own path; the oldest first. */
  private final Map<Path, Path> named = new LinkedHashMap<>(16, 0.75f, true);

  LspTranslation(PathMap paths, Path mirror) {
    this.paths = paths;
    this.mirror = mirror;
  }

  @Override
  public byte[] toServer(byte[] message) {
    if (!holds(message, SCHEME) && !holds(message, ROOT_PATH)) {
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
    if (!holds(message, SCHEME)) {
      return message;
    }
    return Translation.edit(
        message,
        tree -> {
          boolean leadsThere =
              !tree.has("method") || tree.path("method").asText().equals("window/showDocument");
          walk(tree, path -> toClient(path, leadsThere, copies));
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
    // The mirror comes first, since a mapped home folder holds it.
    boolean copy = local.startsWith(mirror);
    Path mapped = copy ? null : paths.toServer(local);
    if (mapped != null) {
      return mapped;
    }
    Path remote = copy ? Path.of("/").resolve(mirror.relativize(local)) : local;
    named.put(remote, local);
    if (named.size() > MAX_NAMED) {
      named.remove(named.keySet().iterator().next());
    }
    return remote;
  }

  private synchronized Path toClient(Path remote, boolean leadsThere, Set<Path> copies) {
    Path mapped = paths.toClient(remote);
    if (mapped != null) {
      return mapped;
    }
    Path local =
        named.getOrDefault(
            remote, leadsThere ? Path.of(mirror.toString(), remote.toString()) : remote);
    if (leadsThere && local.startsWith(mirror)) {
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

  private static boolean holds(byte[] message, byte[] part) {
    return ByteBufUtil.indexOf(Unpooled.wrappedBuffer(part), Unpooled.wrappedBuffer(message)) >= 0;
  }
}
