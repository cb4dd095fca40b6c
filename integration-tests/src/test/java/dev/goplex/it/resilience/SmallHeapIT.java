package dev.goplex.it.resilience;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Product;
import dev.goplex.harness.RpcClient;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Input past a limit is refused, and not held: the JVMs here have far less heap than it would need.
 */
@EndToEnd
class SmallHeapIT {
  private static final int MEGABYTE = 1 << 20;
  private static final String DEEP = "[".repeat(MEGABYTE / 2) + "]".repeat(MEGABYTE / 2);
  private static final String HUGE = "Content-Length: " + (64 * MEGABYTE + 1) + "\r\n\r\n";
  private static final String ENDLESS = "Content-Type: " + "x".repeat(20_000);

  @BeforeAll
  static void installWithSmallHeaps(Sandbox sandbox) {
    for (String copy : List.of("small", "roomy")) {
      sandbox
          .command("tar", "-xzf", Product.tarball(), "--strip-components=1")
          .in(sandbox.folder(copy))
          .run()
          .orFail();
      setHeap(sandbox, copy + "/lib/daemon.options", "32m");
    }
    setHeap(sandbox, "small/lib/bridge.options", "16m");
    // A line of MCP does not announce its length, so the bridge has to take it in up to the limit.
    setHeap(sandbox, "roomy/lib/bridge.options", "128m");
  }

  @Test
  void agentsLineAndNestingAreRefused(Sandbox sandbox) {
    GoModule go = sandbox.module("agents");
    Agent agent = sandbox.agent(sandbox.command(sandbox.path("roomy/bin/gopls-mcp-proxy")).in(go));
    assertThat(agent.workspace()).contains("ex.test/agents");

    byte[] piece = "x".repeat(MEGABYTE).getBytes(UTF_8);
    for (int i = 0; i < 160; i++) {
      agent.server().write(piece);
    }
    agent.sendLine("");
    assertThat(nextError(agent)).contains("64 MB");
    agent.sendLine(request("tools/call", DEEP));
    assertThat(nextError(agent)).contains("200");

    assertThat(agent.workspace()).contains("ex.test/agents");
    assertThat(sandbox.logs()).doesNotContain("OutOfMemory");
  }

  @Test
  void editorsLengthHeadersAndNestingAreRefused(Sandbox sandbox, GoModule go) {
    Command bridge = sandbox.command(sandbox.path("small/bin/goplex-lsp")).in(go);
    Editor witness = sandbox.editor(bridge, EditorKind.quick());
    assertThat(witness.hover("a/a.go", "F()")).contains("func F() int");
    String address =
        sandbox
            .command(sandbox.path("small/bin/goplex"), "url", "--lsp")
            .in(go)
            .run()
            .orFail()
            .stdout()
            .strip();
    int port = Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));

    Editor direct = sandbox.connect(port, EditorKind.quick()).initialize(go.root());
    direct.sendBytes(HUGE.getBytes(UTF_8));
    assertThat(nextError(direct)).contains("64 MB");
    direct.awaitEnd();

    // A bridge refuses at the header, and then skips the body.
    witness.sendBytes(HUGE.getBytes(UTF_8));
    assertThat(nextError(witness)).contains("64 MB");
    witness.sendBytes(new byte[64 * MEGABYTE + 1]);

    for (Editor editor :
        List.of(
            sandbox.launch(bridge, EditorKind.quick()),
            sandbox.connect(port, EditorKind.quick()))) {
      editor.initialize(go.root());
      editor.sendBody(request("textDocument/hover", DEEP));
      assertThat(nextError(editor)).contains("200");
      editor.sendBytes(ENDLESS.getBytes(UTF_8));
      assertThat(nextError(editor)).contains("8 KB");
      editor.awaitEnd();
    }

    assertThat(witness.hover("a/a.go", "F()")).contains("func F() int");
    assertThat(sandbox.logs()).doesNotContain("OutOfMemory");
  }

  private static void setHeap(Sandbox sandbox, String options, String size) {
    assertThat(sandbox.read(options)).contains("-Xmx");
    sandbox.write(options, sandbox.read(options).replaceAll("-Xmx\\w+", "-Xmx" + size));
  }

  private static String request(String method, String params) {
    return "{\"jsonrpc\":\"2.0\",\"id\":70,\"method\":\""
        + method
        + "\",\"params\":"
        + params
        + "}";
  }

  private static String nextError(RpcClient client) {
    return client.take("an error", message -> message.has("error")).at("/error/message").asText();
  }
}
