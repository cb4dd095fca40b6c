package dev.goplex.extras;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.editors.Document;
import dev.goplex.editors.View;
import dev.goplex.rpc.Json;
import dev.goplex.settings.Option;
import dev.goplex.syntax.GoFile;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.TestFirst;
import dev.goplex.text.ContentChanges;
import dev.goplex.text.Positions;
import dev.goplex.text.TextEdits;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A quick fix for a test that calls an undefined function. It creates the function in the file
 * under test.
 */
final class TestFirstFix implements Extra {
  private static final String KIND = "quickfix";
  private static final String CREATE = "Create function ";
  private static final String APPLY_FIX = "gopls.apply_fix";
  private static final int MAX_FIXES = 3;
  private static final Pattern GENERATED =
      Pattern.compile("^// Code generated .* DO NOT EDIT\\.$", Pattern.MULTILINE);

  @Override
  public Option option() {
    return Option.TEST_FIRST_FIX;
  }

  @Override
  public boolean mayApply(GoFileRequest fileRequest, byte[] answer) {
    return TestFirst.isTest(fileRequest.path)
        && fileRequest.wantsActions(KIND)
        && (undefinedNameDiagnostics(fileRequest).findAny().isPresent()
            || TextScan.contains(answer, CREATE));
  }

  @Override
  public Optional<JsonNode> improve(GoFileRequest fileRequest, JsonNode answer) {
    Path target = TestFirst.fileUnderTest(fileRequest.path);
    String before = fileRequest.exists(target) ? fileRequest.text(target) : null;
    if (before == null ? !canCreateFiles(fileRequest) : GENERATED.matcher(before).find()) {
      return Optional.empty();
    }
    GoFile test = new GoFile(fileRequest.text(fileRequest.path));
    ArrayNode fixes = Json.array(List.of());
    for (TestFirst.Call call : calls(fileRequest, test, answer)) {
      String title = CREATE + call.name().text() + " in " + target.getFileName();
      Optional<String> after =
          isOffered(answer, call, target)
              ? Optional.empty()
              : textWithNewFunction(fileRequest, test, call, before);
      after.ifPresent(
          text ->
              fixes.add(
                  Json.object(
                      "title",
                      title,
                      "kind",
                      KIND,
                      "isPreferred",
                      true,
                      "diagnostics",
                      diagnosticsOf(fileRequest, test, call),
                      "edit",
                      edit(fileRequest, target, before, text))));
    }
    return fixes.isEmpty() ? Optional.empty() : Optional.of(fixes.addAll(Json.array(answer)));
  }

  /** The calls that the editor's diagnostics or gopls's own fixes are about, one for each name. */
  private static List<TestFirst.Call> calls(
      GoFileRequest fileRequest, GoFile test, JsonNode answer) {
    Stream<JsonNode> ranges =
        Stream.concat(
            undefinedNameDiagnostics(fileRequest).map(diagnostic -> diagnostic.path("range")),
            createFunctionFixes(answer).map(fix -> fix.at("/Location/range")));
    Map<String, TestFirst.Call> calls = new LinkedHashMap<>();
    ranges
        .map(range -> Positions.offset(test.text, range.path("start")))
        .flatMap(offset -> TestFirst.callAt(test, offset, packageNames(fileRequest, test)).stream())
        .forEach(call -> calls.putIfAbsent(call.name().text(), call));
    return calls.values().stream().limit(MAX_FIXES).toList();
  }

  /** The text of the file under test with the function in it. */
  private static Optional<String> textWithNewFunction(
      GoFileRequest fileRequest, GoFile test, TestFirst.Call call, @Nullable String before) {
    String shown = TestFirst.unqualified(test, call);
    String uri = fileRequest.uri(fileRequest.path);
    View view =
        shown.equals(test.text)
            ? fileRequest.view
            : fileRequest.view.with(fileRequest.path, new Document(uri, "go", 0, shown));
    // gopls offers no quick fix unless it is given some diagnostic.
    JsonNode diagnostics = fileRequest.params.at("/context/diagnostics");
    JsonNode actions =
        fileRequest.ask(
            view,
            CODE_ACTION,
            Json.object(
                "textDocument", Json.object("uri", uri),
                "range", Positions.range(shown, call.name().start(), call.name().end()),
                "context", Json.object("diagnostics", diagnostics, "only", List.of(KIND))));
    return createFunctionFixes(actions)
        .findFirst()
        .map(fix -> fileRequest.command(view, APPLY_FIX, fix.deepCopy().put("ResolveEdits", true)))
        .map(edit -> TextEdits.byFile(edit).get(fileRequest.path))
        .flatMap(
            edits ->
                TestFirst.move(
                    new GoFile(shown),
                    new GoFile(TextEdits.apply(shown, edits)),
                    call,
                    before,
                    packageNames(fileRequest, test),
                    name -> importPath(fileRequest, name)))
        .map(
            text ->
                before != null && before.contains("\r\n")
                    ? text.replaceAll("\r?\n", "\r\n")
                    : text);
  }

  /** The arguments of gopls's fixes that create a function. */
  private static Stream<ObjectNode> createFunctionFixes(JsonNode actions) {
    return actions
        .valueStream()
        .filter(action -> action.path("title").asText().startsWith(CREATE))
        .map(action -> action.path(action.has("command") ? "command" : "data"))
        .filter(command -> command.path("command").asText().equals(APPLY_FIX))
        .map(command -> command.at("/arguments/0"))
        .filter(JsonNode::isObject)
        .map(ObjectNode.class::cast);
  }

  /** Whether gopls itself offers to create the function there. */
  private static boolean isOffered(JsonNode answer, TestFirst.Call call, Path target) {
    return answer
        .valueStream()
        .filter(action -> action.path("title").asText().startsWith(CREATE + call.name().text()))
        .anyMatch(action -> action.toString().contains(String.valueOf(target.getFileName())));
  }

  private static Stream<JsonNode> undefinedNameDiagnostics(GoFileRequest fileRequest) {
    return fileRequest
        .params
        .at("/context/diagnostics")
        .valueStream()
        .filter(diagnostic -> diagnostic.path("message").asText().startsWith("undefined: "));
  }

  private static List<JsonNode> diagnosticsOf(
      GoFileRequest fileRequest, GoFile test, TestFirst.Call call) {
    return undefinedNameDiagnostics(fileRequest)
        .filter(
            found -> Positions.offset(test.text, found.at("/range/start")) == call.name().start())
        .toList();
  }

  /** The package under test need not be named like its folder. */
  private static UnaryOperator<String> packageNames(GoFileRequest fileRequest, GoFile test) {
    String folder = "/" + requireNonNull(fileRequest.path.getParent()).getFileName();
    String own = test.packageName().replaceFirst("_test$", "");
    return path -> path.endsWith(folder) ? own : ImportList.guessName(path);
  }

  /**
   * The import path for a package name: one that this package already imports, or else the shortest
   * that gopls knows.
   */
  private static Optional<String> importPath(GoFileRequest fileRequest, String name) {
    JsonNode file = Json.object("URI", fileRequest.uri(fileRequest.path));
    return new PackageFolder(fileRequest)
        .read(false).values().stream()
            .flatMap(sibling -> sibling.imports().stream())
            .map(GoFile.Import::path)
            .filter(path -> ImportList.guessName(path).equals(name))
            .findFirst()
            .or(
                () ->
                    fileRequest
                        .command(fileRequest.view, "gopls.list_known_packages", file)
                        .path("Packages")
                        .valueStream()
                        .map(JsonNode::asText)
                        .filter(path -> ImportList.guessName(path).equals(name))
                        .min(Comparator.comparingInt(String::length)));
  }

  private static JsonNode edit(
      GoFileRequest fileRequest, Path target, @Nullable String before, String after) {
    ObjectNode change = ContentChanges.between(before == null ? "" : before, after);
    List<JsonNode> edits =
        List.of(Json.object("range", change.path("range"), "newText", change.path("text")));
    String uri = fileRequest.uri(target);
    if (!workspaceEditCapabilities(fileRequest).path("documentChanges").asBoolean()) {
      return Json.object("changes", Json.object(uri, edits));
    }
    Document open = fileRequest.view.get(target);
    JsonNode document =
        Json.object("uri", uri, "version", open == null ? NullNode.getInstance() : open.version());
    JsonNode textEdit = Json.object("textDocument", document, "edits", edits);
    return Json.object(
        "documentChanges",
        before == null
            ? List.of(Json.object("kind", "create", "uri", uri), textEdit)
            : List.of(textEdit));
  }

  private static boolean canCreateFiles(GoFileRequest fileRequest) {
    return workspaceEditCapabilities(fileRequest).path("documentChanges").asBoolean()
        && workspaceEditCapabilities(fileRequest)
            .path("resourceOperations")
            .valueStream()
            .anyMatch(operation -> operation.asText().equals("create"));
  }

  private static JsonNode workspaceEditCapabilities(GoFileRequest fileRequest) {
    return fileRequest.key.capabilities().at("/workspace/workspaceEdit");
  }
}
