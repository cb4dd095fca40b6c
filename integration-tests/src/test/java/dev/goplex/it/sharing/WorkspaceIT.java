package dev.goplex.it.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** From where a bridge is started to the workspace that it serves. */
@EndToEnd
class WorkspaceIT {
  @Test
  void outsideAModuleNothingIsStartedOrCrawled(Sandbox sandbox) throws IOException {
    Folder photos = sandbox.folder("photos");
    for (int i = 0; i < 20_000; i++) {
      photos.write("album" + i % 100 + "/" + i + ".jpg", "");
    }
    // Listing a folder moves an access time that is this old.
    Path album = photos.path("album7");
    FileTime longAgo = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));
    Files.getFileAttributeView(album, BasicFileAttributeView.class).setTimes(null, longAgo, null);

    Agent agent = sandbox.launch(sandbox.proxy().in(photos));

    assertThat(agent.server().awaitExit()).as("exit code, with stdin still open").isZero();
    agent.close();
    assertThat(agent.server().stderr()).hasLineCount(1);
    assertThat(agent.untaken()).isEmpty();
    assertThat(Files.readAttributes(album, BasicFileAttributes.class).lastAccessTime())
        .isEqualTo(longAgo);
    assertThat(sandbox.processes()).isEmpty();
  }

  @Test
  void homeIsNeverSearchedForAModule(Sandbox sandbox) {
    sandbox.module("home/project");
    sandbox.command("git", "init", "-q").run().orFail();

    Command.Result result = sandbox.proxy().in(sandbox.home()).run();

    assertThat(result.exitCode()).isZero();
    assertThat(result.stderr()).hasLineCount(1);
    assertThat(sandbox.status().daemons()).isEmpty();
  }

  @Test
  void clientThatStartsInHomeCanNameTheFolder(Sandbox sandbox, GoModule go) {
    Path other = sandbox.module("other").root();
    List<Command> ways =
        List.of(
            sandbox.goplex("mcp", "--dir", go.root()).in(other),
            sandbox.goplex("mcp", "--dir", "../m/a"),
            sandbox
                .proxy()
                .with("WORKSPACE_FOLDER_PATHS", sandbox.folder("notes").root() + "," + go.root()),
            sandbox
                .proxy()
                .with("CLAUDE_PROJECT_DIR", go.root())
                .with("WORKSPACE_FOLDER_PATHS", other),
            sandbox.proxy().in(go).with("CLAUDE_PROJECT_DIR", other));

    for (Command way : ways) {
      assertThat(sandbox.agent(way).workspace())
          .as("way %d", ways.indexOf(way))
          .contains("ex.test/m");
    }
    Agent cursor = sandbox.agent(sandbox.proxy().with("WORKSPACE_FOLDER_PATHS", go.root()));
    assertThat(cursor.references("a/a.go", "F")).contains(go.path("a/a.go").toString());
    assertThat(sandbox.status().daemon().root()).isEqualTo(go.root().toString());
  }

  @Test
  void moduleIsFoundBelowTheTopOfARepository(Sandbox sandbox) {
    sandbox.module("shop/services/backend");
    sandbox.write("shop/web/package.json", "{}");
    sandbox.command("git", "init", "-q").in(sandbox.path("shop")).run().orFail();

    Agent agent = sandbox.agent(sandbox.folder("shop"));

    assertThat(agent.workspace()).contains("ex.test/backend");
    assertThat(agent.references("services/backend/a/a.go", "F")).contains("a/a.go");
  }

  @Test
  void anywhereTakesTheWorkspaceFromAPathOrTheRoots(Sandbox sandbox, GoModule go) {
    Agent byPath = sandbox.agent(sandbox.goplex("mcp", "--anywhere"));
    assertThat(byPath.call("go_workspace").error()).containsIgnoringCase("module");
    assertThat(sandbox.status().daemons()).isEmpty();
    assertThat(byPath.references(go.path("a/a.go"), "F")).contains("a/a.go");
    assertThat(byPath.workspace()).contains("ex.test/m");

    Agent byRoots = sandbox.launch(sandbox.goplex("mcp", "--anywhere"));
    byRoots.initialize(Agent.NEWEST_LEGACY, Json.object("roots", Json.object()));
    int id = byRoots.submit("tools/call", Agent.toolCall("go_workspace"));
    JsonNode question =
        byRoots.take("roots/list", message -> message.path("method").asText().equals("roots/list"));
    JsonNode roots = Json.object("roots", List.of(Json.object("uri", go.root().toUri())));
    byRoots.send(Json.object("jsonrpc", "2.0", "id", question.get("id"), "result", roots));

    assertThat(ToolResult.of(byRoots.reply(id)).answer()).contains("ex.test/m");
  }

  @Test
  void goWorkIsHonouredAsTheGoCommandDoes(Sandbox sandbox) {
    GoModule one = sandbox.module("work/one");
    GoModule two = sandbox.module("work/two");
    two.write("b/b.go", "package b\n\nimport \"ex.test/one/a\"\n\nvar X = a.F()\n");
    sandbox.write("work/go.work", "go 1.22\n\nuse (\n\t./one\n\t\"./two\" // quoted\n)\n");

    assertThat(sandbox.agent(one).references("a/a.go", "F")).contains("two/b/b.go");
    assertThat(sandbox.agent(two).workspace()).contains("ex.test/one", "ex.test/two");
    assertThat(sandbox.status().daemon().root()).isEqualTo(sandbox.path("work").toString());

    Agent alone = sandbox.agent(sandbox.proxy().in(one).with("GOWORK", "off"));
    assertThat(alone.workspace()).contains("ex.test/one").doesNotContain("ex.test/two");
  }
}
