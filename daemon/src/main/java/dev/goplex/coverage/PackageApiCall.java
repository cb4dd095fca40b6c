package dev.goplex.coverage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Failure;
import dev.goplex.modules.ImportPaths;
import dev.goplex.modules.ModuleText;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.Json;
import dev.goplex.session.GoPackage;
import dev.goplex.session.Packages;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** {@code go_package_api}, which gopls answers only for packages that it has loaded. */
final class PackageApiCall {
  private static final int MAX_PACKAGES = 100;

  private final GoplsCall call;
  private final Codebase codebase;
  private final Modules modules;
  private final List<String> missing = new ArrayList<>();

  PackageApiCall(GoplsCall call) {
    this.call = call;
    codebase = call.codebase;
    modules = codebase.modules;
  }

  ToolAnswer answer() {
    List<String> wanted =
        call.arguments.path("packagePaths").valueStream().map(JsonNode::asText).toList();
    if (wanted.size() > MAX_PACKAGES) {
      throw new Failure("the call names more than the limit of " + MAX_PACKAGES + " packages");
    }
    if (!modules.isAgentAbove()) {
      ToolAnswer plain = call.passThrough();
      if (plain.isError() || plain.parts().size() == wanted.size()) {
        return plain;
      }
    }
    List<String> parts = new ArrayList<>();
    wanted.forEach(path -> parts.addAll(describe(path.replaceAll("^\"|\"$", ""))));
    if (parts.isEmpty()) {
      return ToolAnswer.error(String.join("\n", missing));
    }
    missing.forEach(codebase.notes::addGap);
    return ToolAnswer.of(parts, false);
  }

  private List<String> describe(String name) {
    try {
      List<String> parts =
          isFolder(name)
              ? inFolder(modules.routeOf(name).paths().get(0), name)
              : byImportPath(name);
      if (parts.isEmpty()) {
        missing.add("gopls has no API for \"" + name + "\"");
      }
      return parts;
    } catch (EngineLost lost) {
      throw lost;
    } catch (Failure failure) {
      missing.add(String.valueOf(failure.getMessage()));
      return List.of();
    }
  }

  private static boolean isFolder(String name) {
    return name.matches("\\.\\.?([/\\\\].*)?") || new File(name).isAbsolute();
  }

  private List<String> byImportPath(String path) {
    if (path.contains("...")
        || path.startsWith("-")
        || path.contains("@")
        || Set.of("", "all", "std", "cmd", "tool", "work").contains(path)) {
      throw new Failure(
          "\"%.200s\" is not one package; give import paths, or folders such as ./lib"
              .formatted(path));
    }
    if (!modules.isAgentAbove()) {
      List<String> loaded = ask(modules.routed(), path, List.of());
      if (!loaded.isEmpty()) {
        return loaded;
      }
    }
    Optional<Path> folder = folderInRepository(path);
    if (folder.isPresent()) {
      return inFolder(folder.get(), path);
    }
    SessionKey key =
        modules.isSingle()
            ? modules.routed()
            : modules.inScope().stream()
                .filter(one -> modules.anyFile(one, text -> text.contains('"' + path + '"')))
                .findFirst()
                .map(modules::keyOf)
                .orElse(modules.routed());
    return load(key, path, path);
  }

  private Optional<Path> folderInRepository(String path) {
    return modules.all().stream()
        .flatMap(workspace -> workspace.modules().stream())
        .flatMap(
            root ->
                ImportPaths.of(root)
                    .filter(
                        module ->
                            (path + "/").startsWith(module + "/")
                                && !path.contains("..")
                                && path.indexOf('\0') < 0)
                    .map(module -> Path.of(root + path.substring(module.length())))
                    .stream())
        .filter(
            folder ->
                folder.toFile().isDirectory() && ImportPaths.of(folder).equals(Optional.of(path)))
        .findFirst();
  }

  private List<String> inFolder(Path folder, String name) {
    List<Path> files =
        ModuleText.goFilesIn(folder)
            .filter(file -> !file.toString().endsWith("_test.go"))
            .sorted()
            .toList();
    if (files.isEmpty()) {
      throw new Failure(
          "there is no package \"%.200s\": %s %s"
              .formatted(
                  name,
                  folder,
                  folder.toFile().isDirectory()
                      ? "holds no Go files but tests"
                      : "is not a folder"));
    }
    SessionKey own = codebase.keyForFile(files.get(0));
    SessionKey key =
        files.stream().anyMatch(file -> codebase.excluded(own, file).isEmpty())
            ? own
            : files.stream()
                .flatMap(file -> codebase.variantFor(own, file).stream())
                .findFirst()
                .orElse(own);
    codebase
        .sessions
        .variantOf(key)
        .ifPresent(
            variant ->
                codebase.notes.add(
                    name
                        + " is outside the client's build, so it was read with "
                        + variant.difference()
                        + "."));
    return load(key, key.workspace().spelled(RealPaths.of(folder)).toString(), name);
  }

  /** A package that nothing imports is loaded beside the session, which must not learn of it. */
  private List<String> load(SessionKey key, String pattern, String name) {
    Packages found;
    try {
      found = codebase.program(key).packages().fetch(pattern);
    } catch (IOException e) {
      throw new Failure("cannot run the go command: " + e.getMessage());
    }
    GoPackage known =
        found.all().stream()
            .filter(one -> !one.sources().isEmpty())
            .findFirst()
            .orElseThrow(
                () ->
                    new Failure(
                        "there is no package \"%.200s\" in this build%s"
                            .formatted(
                                name, found.problem().isEmpty() ? "" : ": " + found.problem())));
    return ask(key, known.path(), List.of(known.folder().resolve(known.sources().get(0))));
  }

  private List<String> ask(SessionKey key, String path, List<Path> files) {
    ObjectNode arguments = Json.object("packagePaths", List.of(path));
    ToolAnswer answer =
        files.stream().allMatch(file -> codebase.program(key).contains(file))
            ? codebase.sessions.ask(key, call.question(arguments, List.of()))
            : codebase.programWith(key, files).callTool("go_package_api", arguments);
    if (answer.isError()) {
      throw new Failure(answer.text());
    }
    return answer.parts();
  }
}
