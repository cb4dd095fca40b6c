package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.StatelessMcp;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import io.modelcontextprotocol.modern.McpSchema.CallToolResult;
import io.modelcontextprotocol.modern.McpSchema.Implementation;
import io.modelcontextprotocol.modern.McpSchema.TextContent;
import io.modelcontextprotocol.modern.McpSchema.Tool;
import io.modelcontextprotocol.modern.client.McpClient;
import io.modelcontextprotocol.modern.client.McpSyncClient;
import io.modelcontextprotocol.modern.client.transport.StdioMcpClientTransport;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The MCP Java SDK's client for the stateless revision, as an independent reader. */
@EndToEnd
class ModernSdkIT {
  @Test
  void sdkListsAndCallsTools(Sandbox sandbox, GoModule go) {
    Process bridge = sandbox.proxy().in(go).start().process();
    try (StdioMcpClientTransport transport =
        StdioMcpClientTransport.builder(bridge.getInputStream(), bridge.getOutputStream())
            .start()) {
      McpSyncClient client =
          McpClient.sync(transport)
              .clientInfo(Implementation.builder("modern-sdk", "1").build())
              .roundTimeout(Patience.LIMIT)
              .build();
      assertThat(client.discover().supportedVersions()).contains(StatelessMcp.REVISION);
      assertThat(client.listTools().list().tools())
          .extracting(Tool::name)
          .contains("go_search", "go_diagnostics");

      go.write("b/b.go", "package b\n\nfunc Fresh() {}\n");
      CallToolResult found = client.tool("go_search").arguments(Map.of("query", "Fresh")).call();

      assertThat(((TextContent) found.content().get(0)).text()).contains("b/b.go");
      assertThat(client.tool("go_search").arguments(Map.of("query", "")).call().isError()).isTrue();
      assertThat(sandbox.status().daemon().clients())
          .containsExactly(new Status.Client("modern-sdk", "mcp"));
    }
  }
}
