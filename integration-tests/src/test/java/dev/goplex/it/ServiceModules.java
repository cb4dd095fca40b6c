package dev.goplex.it;

import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import java.util.List;

/** One git repository with no {@code go.work}: {@code lib}, and two services that replace it. */
final class ServiceModules {
  static final String LIB = "package lib\n\nfunc Greet() string { return \"hi\" }\n";
  static final String TYPE_ERROR = "\nvar N int = \"x\"\n";

  private ServiceModules() {}

  static Folder create(Sandbox sandbox) {
    Folder top = sandbox.folder("repository");
    top.write("lib/go.mod", GoModule.goMod("ex.test/lib"));
    top.write("lib/lib.go", LIB);
    add(top, "api", "func Serve() string { return lib.Greet() }\n");
    add(top, "job", "func RunNightly() string { return lib.Greet() }\n");
    sandbox.command("git", "init", "-q").in(top).run().orFail();
    return top;
  }

  /** Adds a service whose one file imports {@code lib}. */
  static void add(Folder top, String name, String code) {
    top.write(
        "svc/" + name + "/go.mod",
        GoModule.goMod("ex.test/" + name)
            + "\nrequire ex.test/lib v0.0.0\n\nreplace ex.test/lib => ../../lib\n");
    top.write(
        "svc/" + name + "/" + name + ".go",
        "package " + name + "\n\nimport \"ex.test/lib\"\n\n" + code);
  }

  /** The workspaces that the daemon has sessions for, from the top, one for each session. */
  static List<String> loaded(Sandbox sandbox, Folder top) {
    return Json.parse(sandbox.goplex("status", "--json").run().orFail().stdout())
        .at("/daemons/0/sessions")
        .valueStream()
        .filter(session -> !session.path("state").asText().equals("unloaded"))
        .map(
            session ->
                top.root().relativize(Path.of(session.path("workspace").asText())).toString())
        .toList();
  }
}
