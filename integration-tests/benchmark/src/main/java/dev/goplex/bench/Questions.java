package dev.goplex.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Project;
import dev.goplex.harness.ToolResult;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The bytes that a model reads to have ten everyday questions about Caddy answered. */
final class Questions implements Scenario {
  private static final Figure BYTES =
      new Figure(
          "questions",
          "the answers to ten everyday questions",
          Unit.BYTES,
          new Target.Fraction(10, Contender.GOPLS_MCP));

  /** A question, as the smallest call that answers it on each side, and a part of its answer. */
  private record Question(ObjectNode ours, ObjectNode theirs, String answer) {}

  @Override
  public List<Figure> figures() {
    return List.of(BYTES);
  }

  @Override
  public List<Contender> contenders() {
    return List.of(Contender.GOPLEX, Contender.GOPLS_MCP);
  }

  @Override
  public int runs(int asked) {
    return 1;
  }

  @Override
  public Map<Figure, Double> measure(Trial trial) {
    ProjectCopy projectCopy = trial.projectCopy();
    if (!projectCopy.project().equals(Project.CADDY)) {
      return Map.of();
    }
    projectCopy.copy().write("broken.go", "package caddy\n\nvar _ = notDeclared\n");
    try {
      Agent agent = trial.agent();
      double bytes = 0;
      for (Question question : questions(projectCopy.copy())) {
        ObjectNode call = trial.contender().isGoplex() ? question.ours : question.theirs;
        int size =
            ProjectCopy.expect(
                    ToolResult.of(agent.request("tools/call", call)).answer(), question.answer)
                .getBytes(UTF_8)
                .length;
        System.err.printf("  %s: %d bytes%n", call.get("name").asText(), size);
        bytes += size;
      }
      return Map.of(BYTES, bytes);
    } finally {
      projectCopy.copy().delete("broken.go");
    }
  }

  private static List<Question> questions(Folder copy) {
    String root = Project.CADDY.module();
    String caddyfile = root + "/caddyconfig/caddyfile";
    return List.of(
        find("RegisterModule", "modules.go"),
        find("NewReplacer", "replacer.go"),
        define("caddy.ParseDuration", root, "func ParseDuration(s string) (time.Duration, error)"),
        define("Dispenser.NextBlock", caddyfile, "NextBlock(initialNestingLevel int) bool"),
        define("caddyhttp.Route", root + "/modules/caddyhttp", "type Route struct"),
        use("ParseDuration", copy.path("caddy.go"), "caddy.ParseDuration(d.Val())"),
        use("ParseNetworkAddress", copy.path("listeners.go"), "caddy.ParseNetworkAddress("),
        outline(caddyfile, "func Parse(filename string, input []byte)"),
        outline("net/http", "func ListenAndServe(addr string, handler Handler) error"),
        new Question(
            Agent.toolCall("go_check"),
            Agent.toolCall("go_diagnostics"),
            "undefined: notDeclared"));
  }

  private static Question find(String name, String file) {
    return new Question(
        Agent.toolCall("go_find", "query", name), Agent.toolCall("go_search", "query", name), file);
  }

  private static Question define(String symbol, String importPath, String signature) {
    return new Question(
        Agent.toolCall("go_definition", "symbol", symbol), api(importPath), signature);
  }

  private static Question use(String name, Path file, String line) {
    return new Question(
        Agent.toolCall("go_references", "symbol", "caddy." + name),
        Agent.toolCall("go_symbol_references", "file", file, "symbol", name),
        line);
  }

  private static Question outline(String importPath, String signature) {
    return new Question(
        Agent.toolCall("go_outline", "path", importPath, "exported", true, "limit", 1 << 20),
        api(importPath),
        signature);
  }

  private static ObjectNode api(String importPath) {
    return Agent.toolCall("go_package_api", "packagePaths", List.of(importPath));
  }
}
