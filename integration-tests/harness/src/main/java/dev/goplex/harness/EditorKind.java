package dev.goplex.harness;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;

/**
 * What an {@link Editor} says of itself, and how it treats the server's requests. Each change gives
 * a new kind.
 *
 * @param settings its first answer to {@code workspace/configuration}
 */
public record EditorKind(
    String name,
    ObjectNode capabilities,
    ObjectNode initializationOptions,
    ObjectNode settings,
    Manner manner) {

  /** What becomes of a request from the server. */
  public enum Manner {
    ANSWERS,
    REJECTS,
    IGNORES
  }

  /** An editor with every capability that matters to gopls, file watching included. */
  public static EditorKind full() {
    JsonNode capabilities =
        Json.parse(
            """
            {"workspace": {"applyEdit": true, "configuration": true, "workspaceFolders": true,
               "workspaceEdit": {"documentChanges": true,
                 "resourceOperations": ["create", "rename", "delete"]},
               "didChangeConfiguration": {"dynamicRegistration": true},
               "didChangeWatchedFiles": {"dynamicRegistration": true}},
             "textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]},
               "completion": {"completionItem": {"snippetSupport": true}},
               "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
               "rename": {"prepareSupport": true},
               "publishDiagnostics": {"relatedInformation": true, "versionSupport": true}},
             "window": {"workDoneProgress": true, "showDocument": {"support": true}}}
            """);
    return new EditorKind(
        "test-editor", (ObjectNode) capabilities, Json.object(), Json.object(), Manner.ANSWERS);
  }

  /** An editor that declares nothing, and so cannot watch files. */
  public static EditorKind bare() {
    return full().withCapabilities(Json.object());
  }

  /** The full editor, with diagnostics that settle at once. */
  public static EditorKind quick() {
    return full().withOption("diagnosticsDelay", "20ms");
  }

  public EditorKind named(String other) {
    return new EditorKind(other, capabilities, initializationOptions, settings, manner);
  }

  public EditorKind withCapabilities(ObjectNode others) {
    return new EditorKind(name, others, initializationOptions, settings, manner);
  }

  /** Sets one capability, named by a JSON pointer such as {@code /window/workDoneProgress}. */
  public EditorKind withCapability(String pointer, Object value) {
    int last = pointer.lastIndexOf('/');
    ObjectNode changed = capabilities.deepCopy();
    changed.withObject(pointer.substring(0, last)).set(pointer.substring(last + 1), Json.of(value));
    return withCapabilities(changed);
  }

  /** Adds to {@code initializationOptions}. */
  public EditorKind withOption(String option, Object value) {
    ObjectNode changed = initializationOptions.deepCopy().set(option, Json.of(value));
    return new EditorKind(name, capabilities, changed, settings, manner);
  }

  public EditorKind withSetting(String setting, Object value) {
    ObjectNode changed = settings.deepCopy().set(setting, Json.of(value));
    return new EditorKind(name, capabilities, initializationOptions, changed, manner);
  }

  public EditorKind that(Manner other) {
    return new EditorKind(name, capabilities, initializationOptions, settings, other);
  }

  /** The parameters of {@code initialize}. The folders keep their spelling. */
  public ObjectNode initializeParams(List<Path> folders) {
    ObjectNode params =
        Json.object(
            "clientInfo", Json.object("name", name, "version", "1"),
            "capabilities", capabilities,
            "initializationOptions", initializationOptions);
    params.putNull("processId").putNull("rootUri");
    if (!folders.isEmpty()) {
      params.put("rootUri", Lsp.uri(folders.get(0)));
      params.set("workspaceFolders", Lsp.folders(folders));
    }
    return params;
  }
}
