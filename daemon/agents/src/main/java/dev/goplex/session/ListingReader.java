package dev.goplex.session;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.rpc.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the output of {@code go list -json} into {@link Packages}, one package at a time. */
final class ListingReader {
  /** The fields that it reads. */
  static final String FORMAT =
      "-json=ImportPath,Name,Dir,DepOnly,Error,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles,IgnoredGoFiles,Imports,TestImports,XTestImports";

  private static final Set<String> FIELDS =
      Set.of(FORMAT.substring("-json=".length()).split(",", -1));

  private final Packages into;
  private final boolean own;
  private final Set<String> imported = new HashSet<>();

  /** With {@code own}, the packages that the command named belong to the workspace. */
  ListingReader(Packages into, boolean own) {
    this.into = into;
    this.own = own;
  }

  void read(InputStream output) throws IOException {
    List<String> builtinImports = List.of();
    try (JsonParser parser = Json.parser(output)) {
      while (parser.nextToken() == JsonToken.START_OBJECT) {
        ObjectNode listed = Json.object();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          if (FIELDS.contains(name)) {
            listed.set(name, value(parser));
          } else {
            parser.skipChildren();
          }
        }
        // gopls asks for the file that documents the builtins too, but takes it for no package.
        if (own && listed.path("ImportPath").asText().equals("builtin")) {
          builtinImports = texts(listed, "Imports");
        } else {
          add(listed);
        }
      }
    }
    builtinImports.stream()
        .filter(path -> !imported.contains(path))
        .forEach(into::removeDependency);
  }

  private static JsonNode value(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      ArrayNode array = Json.array(List.of());
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(value(parser));
      }
      return array;
    }
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      ObjectNode object = Json.object();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        object.set(name, value(parser));
      }
      return object;
    }
    return TextNode.valueOf(parser.getText());
  }

  private void add(JsonNode listed) {
    // "p [q.test]" is package p as it is built for q's tests, and may be the only entry for p.
    String id = listed.path("ImportPath").asText();
    String path = withoutVariant(id);
    String name = listed.path("Name").asText();
    boolean named = !listed.path("DepOnly").asBoolean();
    if (!listed.has("Dir")) {
      if (listed.has("Error")) {
        into.addAbsent(new Packages.Absent(path, named, describe(listed.path("Error"))));
      }
      return;
    }
    if (named && (!path.equals(id) || (path.endsWith(".test") && name.equals("main")))) {
      return;
    }
    List<String> imports =
        (named ? texts(listed, "Imports", "TestImports", "XTestImports") : texts(listed, "Imports"))
            .stream().map(one -> withoutVariant(one).intern()).toList();
    imported.addAll(imports);
    into.addImports(path, imports);
    boolean mine = own && named;
    into.add(
        new GoPackage(
            path,
            name,
            Path.of(listed.path("Dir").asText()),
            mine,
            texts(listed, "GoFiles", "CgoFiles"),
            mine && into.hasTests() ? texts(listed, "TestGoFiles", "XTestGoFiles") : List.of(),
            named ? texts(listed, "IgnoredGoFiles") : List.of()));
  }

  /** An error as the go command prints it. */
  private static String describe(JsonNode error) {
    String position = error.path("Pos").asText();
    List<String> importers = texts(error, "ImportStack");
    String where =
        !position.isEmpty() || importers.isEmpty()
            ? position
            : "package " + String.join("\n\timports ", importers);
    return ((where.isEmpty() ? "" : where + ": ") + error.path("Err").asText()).strip();
  }

  private static String withoutVariant(String id) {
    int space = id.indexOf(' ');
    return space < 0 ? id : id.substring(0, space);
  }

  private static List<String> texts(JsonNode listed, String... fields) {
    List<String> texts = new ArrayList<>();
    for (String field : fields) {
      listed.path(field).forEach(text -> texts.add(text.asText()));
    }
    return List.copyOf(texts);
  }
}
