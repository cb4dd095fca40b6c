package dev.goplex.harness;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * A raw LSP client of any server, with open documents. A file is a {@link Path} or a string, either
 * absolute or relative to the first folder. A place in a document is the start of the first
 * occurrence of some text. Edits that the server asks for are recorded, not applied.
 */
public final class Editor extends LspClient {
  private record Document(String text, int version) {}

  private final Map<Path, Document> documents = new ConcurrentHashMap<>();
  private Path root = Path.of("/");
  private JsonNode initializeResult = Json.object();

  Editor(EditorKind kind, Child server) {
    super(kind, LspStream.of(server), Optional.of(server));
  }

  Editor(EditorKind kind, Socket socket) {
    super(kind, LspStream.of(socket), Optional.empty());
  }

  /** Opens the conversation. The folders keep their spelling. */
  public Editor initialize(Path... folders) {
    if (folders.length > 0) {
      root = folders[0];
    }
    return initialize(kind.initializeParams(List.of(folders)));
  }

  public Editor initialize(JsonNode params) {
    initializeResult = result("initialize", params);
    notify("initialized", Json.object());
    return this;
  }

  public JsonNode initializeResult() {
    return initializeResult;
  }

  /** Leaves as the protocol asks: {@code shutdown}, then {@code exit}. */
  public void quit() {
    result("shutdown", NullNode.getInstance());
    notify("exit", NullNode.getInstance());
    awaitEnd();
  }

  public void changeFolders(List<Path> added, List<Path> removed) {
    JsonNode event = Json.object("added", Lsp.folders(added), "removed", Lsp.folders(removed));
    notify("workspace/didChangeWorkspaceFolders", Json.object("event", event));
  }

  public Path path(Object file) {
    return root.resolve(file.toString());
  }

  public String uri(Object file) {
    return Lsp.uri(path(file));
  }

  public boolean isOpen(Object file) {
    return documents.containsKey(path(file));
  }

  /** The text of an open document, or else of the file on disk. */
  public String text(Object file) {
    return isOpen(file) ? document(file).text() : Unchecked.get(() -> Files.readString(path(file)));
  }

  public int version(Object file) {
    return document(file).version();
  }

  /** Opens a file with its text on disk. */
  public void open(Object file) {
    open(file, text(file));
  }

  public void open(Object file, String text) {
    open(file, text, 1);
  }

  public void open(Object file, String text, int version) {
    documents.put(path(file), new Document(text, version));
    String language = file.toString().endsWith("go.mod") ? "go.mod" : "go";
    JsonNode item =
        Json.object("uri", uri(file), "languageId", language, "version", version, "text", text);
    notify("textDocument/didOpen", Json.object("textDocument", item));
  }

  /** Sends a whole new text, under the next version. */
  public void change(Object file, String text) {
    change(file, text, version(file) + 1);
  }

  public void change(Object file, String text, int version) {
    changed(file, new Document(text, version), Json.object("text", text));
  }

  /** Sends a ranged change, between two offsets in the text. */
  public void edit(Object file, int start, int end, String replacement) {
    String text = text(file);
    changed(
        file,
        new Document(
            text.substring(0, start) + replacement + text.substring(end), version(file) + 1),
        Json.object("range", Lsp.range(text, start, end), "text", replacement));
  }

  /** Sends a ranged change of the first occurrence of some text. */
  public void replace(Object file, String old, String replacement) {
    int start = Lsp.find(text(file), old);
    edit(file, start, start + old.length(), replacement);
  }

  /** Writes the document to disk, and says so. */
  public void save(Object file) {
    Unchecked.run(() -> Files.writeString(path(file), document(file).text()));
    notify("textDocument/didSave", about(file));
  }

  public void close(Object file) {
    documents.remove(path(file));
    notify("textDocument/didClose", about(file));
  }

  /** Parameters that name a document. */
  public ObjectNode about(Object file) {
    return Json.object("textDocument", Json.object("uri", uri(file)));
  }

  /** Parameters that name a place. */
  public ObjectNode at(Object file, String place) {
    return at(file, Lsp.find(text(file), place));
  }

  public ObjectNode at(Object file, int offset) {
    return about(file).set("position", Lsp.position(text(file), offset));
  }

  /** The text of a hover, which is empty if there is none. */
  public String hover(Object file, String place) {
    return result("textDocument/hover", at(file, place)).at("/contents/value").asText();
  }

  /** The locations of all references, the declaration included. */
  public List<JsonNode> references(Object file, String place) {
    JsonNode params = at(file, place).set("context", Json.object("includeDeclaration", true));
    return result("textDocument/references", params).valueStream().toList();
  }

  /** The labels of the completions right after some text. */
  public List<String> completion(Object file, String after) {
    JsonNode params = at(file, Lsp.find(text(file), after) + after.length());
    return result("textDocument/completion", params)
        .path("items")
        .valueStream()
        .map(item -> item.path("label").asText())
        .toList();
  }

  /** Asks for a rename, and gives the whole reply. */
  public JsonNode rename(Object file, String place, String newName) {
    return request("textDocument/rename", at(file, place).put("newName", newName));
  }

  /** Runs one of the server's commands, and gives the whole reply. */
  public JsonNode command(String command, Object... arguments) {
    return request(
        "workspace/executeCommand", Json.object("command", command, "arguments", arguments));
  }

  /** The latest diagnostics of a file, which are empty if none were published. */
  public Diagnostics diagnostics(Object file) {
    return diagnostics().getOrDefault(path(file), Diagnostics.NEVER_PUBLISHED);
  }

  public Diagnostics awaitDiagnostics(Object file, Predicate<Diagnostics> wanted) {
    return await("diagnostics of " + file, () -> diagnostics(file), wanted);
  }

  private Document document(Object file) {
    return requireNonNull(documents.get(path(file)), () -> file + " is not open");
  }

  private void changed(Object file, Document document, JsonNode change) {
    documents.put(path(file), document);
    JsonNode named = Json.object("uri", uri(file), "version", document.version());
    notify(
        "textDocument/didChange",
        Json.object("textDocument", named, "contentChanges", List.of(change)));
  }
}
