package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.TextContent;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The MCP Java SDK's client for the revisions with a handshake, as an independent reader. */
@EndToEnd
class LegacySdkIT {
  @Test
  void sdkListsAndCallsTools(Sandbox sandbox, GoModule go) {
    try (McpSyncClient client =
        McpClient.sync(transport(sandbox.proxy().in(go)))
            .initializationTimeout(Patience.LIMIT)
            .requestTimeout(Patience.LIMIT)
            .build()) {
      assertThat(client.initialize().serverInfo().name()).isEqualTo("goplex");
      client.ping();
      assertThat(client.listTools().tools())
          .filteredOn(tool -> tool.annotations().readOnlyHint())
          .extracting(Tool::name)
          .contains("go_search", "go_diagnostics");

      go.write("b/b.go", "package b\n\nfunc Fresh() {}\n");
      CallToolResult found = client.callTool(search("Fresh"));

      assertThat(((TextContent) found.content().get(0)).text()).contains("b/b.go");
      assertThat(client.callTool(search("")).isError()).isTrue();
    }
  }

  private static CallToolRequest search(String query) {
    return CallToolRequest.builder("go_search").arguments(Map.of("query", query)).build();
  }

  private static StdioClientTransport transport(Command server) {
    ServerParameters parameters =
        ServerParameters.builder(server.line().get(0)).env(server.environment()).build();
    return new StdioClientTransport(parameters, McpJsonDefaults.getMapper()) {
      @Override
      protected ProcessBuilder getProcessBuilder() {
        ProcessBuilder builder = new ProcessBuilder().directory(server.folder().toFile());
        builder.environment().clear();
        return builder;
      }
    };
  }
}
