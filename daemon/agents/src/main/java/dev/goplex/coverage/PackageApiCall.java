package dev.goplex.coverage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Failure;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.Json;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.PackageFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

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
      PackageFinder.Found found = PackageFinder.find(codebase, name);
      ObjectNode arguments = Json.object("packagePaths", List.of(found.known().path()));
      Path file = found.known().folder().resolve(found.known().sources().get(0));
      // A package that nothing imports is loaded on a side link, because loading it in the shared
      // session would change later answers.
      ToolAnswer answer =
          codebase.program(found.key()).contains(file)
              ? codebase.sessions.ask(found.key(), call.question(arguments, List.of()))
              : codebase
                  .programWith(found.key(), List.of(file))
                  .callTool("go_package_api", arguments);
      if (answer.isError() || answer.parts().isEmpty()) {
        throw new Failure("gopls has no API for \"" + name + "\". " + answer.text());
      }
      return answer.parts();
    } catch (EngineLost lost) {
      throw lost;
    } catch (Failure failure) {
      missing.add(String.valueOf(failure.getMessage()));
      return List.of();
    }
  }
}
