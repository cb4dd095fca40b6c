package dev.goplex.coverage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.session.Question;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One call of one of gopls's tools, whose paths are absolute. */
public final class GoplsCall {
  /** A file as the build that includes it spells it. */
  record Located(SessionKey key, Path file) {}

  final Codebase codebase;
  final Route route;
  final ObjectNode arguments;
  private final String name;
  private final boolean repeatable;

  /** {@code repeatable} says whether an equal call gets an equal answer while no file changes. */
  public GoplsCall(
      Codebase codebase, Route route, String name, ObjectNode arguments, boolean repeatable) {
    this.codebase = codebase;
    this.route = route;
    this.name = name;
    this.arguments = arguments;
    this.repeatable = repeatable;
  }

  /** A call whose arguments do not fit goes to gopls as it is, which says what is wrong. */
  public ToolAnswer answer() {
    Optional<ToolAnswer> covered =
        switch (name) {
          case "go_diagnostics" ->
              ifFits(hasOnlyList("files"), () -> new DiagnosticsCall(this).answer());
          case "go_search" -> ifFits(hasOnlyTexts("query"), () -> new SearchCall(this).answer());
          case "go_package_api" ->
              ifFits(
                  hasOnlyList("packagePaths") && !arguments.path("packagePaths").isEmpty(),
                  () -> new PackageApiCall(this).answer());
          case "go_symbol_references" ->
              ifFits(hasOnlyTexts("file", "symbol"), () -> new ReferencesCall(this).answer());
          case "go_rename_symbol" ->
              ifFits(
                  hasOnlyTexts("file", "symbol", "new_name"), () -> new RenameCall(this).answer());
          case "go_file_context" -> ifFits(hasOnlyTexts("file"), () -> askAbout(locateNamedFile()));
          case "go_workspace" ->
              Optional.of(
                  withOtherModules(
                      "go_diagnostics and go_search cover those at or below the agent's folder, and a call that names a file covers its module"));
          case "go_vulncheck" ->
              Optional.of(withOtherModules("they were not checked; pass one as dir to check it"));
          default -> Optional.empty();
        };
    return covered.orElseGet(this::passThrough);
  }

  String text(String argument) {
    return arguments.path(argument).asText();
  }

  ToolAnswer passThrough() {
    return codebase.sessions.ask(route.key(), question(name, arguments, route.goFiles()));
  }

  /** This call, for a file in its own build. */
  ToolAnswer askAbout(Located located) {
    return askAbout(located, name, arguments);
  }

  ToolAnswer askAbout(Located located, String tool, ObjectNode given) {
    return codebase.sessions.ask(
        located.key,
        question(
            tool,
            given.deepCopy().put("file", located.file.toString()),
            isGoFile(located.file) ? List.of(located.file) : List.of()));
  }

  /** This tool with other arguments. {@code files} are the Go files that it must have loaded. */
  Question question(ObjectNode given, List<Path> files) {
    return question(name, given, files);
  }

  /** The argument {@code file}, with a note if it takes another build than the client's. */
  Located locateNamedFile() {
    Located located = locate(route.paths().get(0));
    codebase
        .sessions
        .variantOf(located.key)
        .ifPresent(
            variant ->
                codebase.notes.add(
                    codebase.sources.name(located.file)
                        + " is outside the client's build, so it was read with "
                        + variant.difference()
                        + "."));
    return located;
  }

  /** The session for a file: that of its module, in a build that includes it if there is one. */
  Located locate(Path path) {
    SessionKey key = codebase.keyForFile(path);
    Path file =
        key.equals(route.key()) ? path : key.workspace().spelled(codebase.sources.real(path));
    Optional<ConstrainedFile> excluded =
        isGoFile(file) ? codebase.excluded(key, file) : Optional.empty();
    if (excluded.isEmpty() || excluded.get().isStandalone()) {
      return new Located(key, file);
    }
    Optional<SessionKey> variant = codebase.variantFor(key, file);
    if (variant.isEmpty()) {
      codebase.notes.add(
          codebase.sources.name(file)
              + " is in no build that this go command can make, so it was read on its own.");
    }
    return new Located(variant.orElse(key), file);
  }

  static boolean isGoFile(Path path) {
    return path.toString().endsWith(".go") && path.toFile().isFile();
  }

  private Question question(String tool, ObjectNode given, List<Path> files) {
    return Question.ofTool(tool, given, files, repeatable);
  }

  private ToolAnswer withOtherModules(String remark) {
    List<Workspace> others =
        codebase.modules.all().stream()
            .filter(one -> !one.equals(route.key().workspace()))
            .toList();
    if (!others.isEmpty()) {
      codebase.notes.add(
          "the repository also has the modules "
              + codebase.notes.modules(others)
              + ": "
              + remark
              + ".");
    }
    return codebase.sessions.askAside(route.key(), question(name, arguments, List.of()));
  }

  private static Optional<ToolAnswer> ifFits(boolean fits, Supplier<ToolAnswer> answer) {
    return fits ? Optional.of(answer.get()) : Optional.empty();
  }

  private boolean hasOnlyTexts(String... names) {
    return arguments.size() == names.length
        && Stream.of(names).map(arguments::path).allMatch(GoplsCall::isText);
  }

  private boolean hasOnlyList(String argument) {
    JsonNode list = arguments.path(argument);
    return arguments.isEmpty()
        || (arguments.size() == 1
            && (list.isNull()
                || (list.isArray() && list.valueStream().allMatch(GoplsCall::isText))));
  }

  private static boolean isText(JsonNode value) {
    return value.isTextual() && !value.asText().isEmpty();
  }
}
