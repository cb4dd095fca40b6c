package dev.goplex.extras;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.editors.Document;
import dev.goplex.editors.EditorKey;
import dev.goplex.editors.EditorSession;
import dev.goplex.editors.View;
import dev.goplex.editors.Work;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.Token;
import dev.goplex.text.Positions;
import dev.goplex.wire.FileUris;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An editor's request about a Go file. Its methods let an extra read files and send further
 * requests to gopls, under the view for which the request was answered. Those methods block, and
 * must run off the loop.
 */
final class GoFileRequest {
  static final int MAX_FILE_BYTES = 4 << 20;

  /** An offset in a parsed Go file. */
  record FilePosition(Path path, GoFile file, int offset) {}

  final String method;
  final JsonNode params;
  final Path path;
  final View view;
  final EditorKey key;
  private final Loop loop;
  private final EditorSession session;
  private final Work work;

  GoFileRequest(Loop loop, EditorSession session, Work work, Path path) {
    this.loop = loop;
    this.session = session;
    this.work = work;
    this.path = path;
    method = work.method;
    params = work.params;
    view = work.view;
    key = session.key();
  }

  /** The file's text if it is open, which costs nothing to get. */
  @Nullable String openText() {
    Document document = view.get(path);
    return document == null ? null : document.text();
  }

  int cursor(String text) {
    return Positions.offset(text, params.path("position"));
  }

  /**
   * Whether the request asks for code actions of a kind. As in gopls, an automatic request without
   * {@code only}, which editors send when the cursor moves, gets only quick fixes.
   */
  boolean wantsActions(String kind) {
    JsonNode only = params.at("/context/only");
    boolean automatic = params.at("/context/triggerKind").asInt() == 2;
    return method.equals(Extra.CODE_ACTION)
        && (only.isEmpty()
            ? !automatic || kind.equals("quickfix")
            : only.valueStream()
                .map(JsonNode::asText)
                .anyMatch(wanted -> wanted.isEmpty() || (kind + ".").startsWith(wanted + ".")));
  }

  /** A file's URI, in the editor's spelling if it is open. */
  String uri(Path file) {
    Document document = view.get(file);
    return document == null ? FileUris.of(file) : document.uri();
  }

  boolean exists(Path file) {
    return view.get(file) != null || Files.exists(file, LinkOption.NOFOLLOW_LINKS);
  }

  /** A file's unsaved text, or else what is on disk. */
  String text(Path file) {
    Document document = view.get(file);
    try {
      if (document == null
          ? !Files.isRegularFile(file) || Files.size(file) > MAX_FILE_BYTES
          : document.text().length() > MAX_FILE_BYTES) {
        throw new Failure(file + " is no regular file of at most 4 MB");
      }
      return document == null ? new String(Files.readAllBytes(file), UTF_8) : document.text();
    } catch (IOException e) {
      throw new Failure("cannot read " + file);
    }
  }

  FilePosition cursorPosition() {
    String text = text(path);
    return new FilePosition(path, new GoFile(text), cursor(text));
  }

  /** The first location that a request such as {@code definition} gives for a token. */
  Optional<FilePosition> follow(String request, FilePosition from, Token token) {
    JsonNode found = askAt(request, from, token);
    JsonNode location = found.isArray() ? found.path(0) : found;
    return Optional.ofNullable(View.pathOf(location))
        .map(
            file -> {
              GoFile there = file.equals(from.path) ? from.file : new GoFile(text(file));
              return new FilePosition(
                  file, there, Positions.offset(there.text, location.at("/range/start")));
            });
  }

  JsonNode askAt(String request, FilePosition in, Token token) {
    return ask(
        view,
        "textDocument/" + request,
        Json.object(
            "textDocument", Json.object("uri", uri(in.path)),
            "position", Positions.position(in.file.text, token.start())));
  }

  /** Sends gopls a helper request under the given view. The editor's own view does not change. */
  JsonNode ask(View shown, String request, JsonNode arguments) {
    return Json.parse(loop.await(() -> session.submitAside(work.aside(shown, request, arguments))));
  }

  JsonNode command(View shown, String command, JsonNode argument) {
    return ask(
        shown, Work.COMMAND, Json.object("command", command, "arguments", List.of(argument)));
  }
}
