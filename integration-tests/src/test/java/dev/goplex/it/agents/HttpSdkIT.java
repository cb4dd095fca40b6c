package dev.goplex.it.agents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.StatelessMcp;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientSseClientTransport;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** The MCP Java SDK's clients by URL, as independent readers. */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@EnabledOnOs(value = OS.LINUX, disabledReason = "its clients of the port send no token")
class HttpSdkIT {
  private URI url = URI.create("");

  @BeforeAll
  void printAddress(Sandbox sandbox, GoModule go) {
    url = UrlAgent.printedBy(sandbox.goplex("url").in(go));
  }

  @Test
  @SuppressWarnings("deprecation") // The transport itself is deprecated.
  void overSse() {
    listAndCall(HttpClientSseClientTransport.builder("http://" + url.getAuthority()).build());
  }

  @Test
  void overStreamableHttp() {
    listAndCall(HttpClientStreamableHttpTransport.builder("http://" + url.getAuthority()).build());
  }

  @Test
  void stateless() {
    var transport =
        io.modelcontextprotocol.modern.client.transport.HttpClientMcpTransport.builder(url).build();
    var client =
        io.modelcontextprotocol.modern.client.McpClient.sync(transport)
            .roundTimeout(Patience.LIMIT)
            .build();

    assertThat(client.discover().supportedVersions()).contains(StatelessMcp.REVISION);
    assertThat(client.listTools().list().tools())
        .extracting(tool -> tool.name())
        .contains("go_search");
    assertThat(
            client.tool("go_search").arguments(Map.of("query", "a.F")).call().content().toString())
        .contains("a/a.go");
  }

  private static void listAndCall(McpClientTransport transport) {
    try (McpSyncClient client =
        McpClient.sync(transport)
            .initializationTimeout(Patience.LIMIT)
            .requestTimeout(Patience.LIMIT)
            .build()) {
      assertThat(client.initialize().serverInfo().name()).isEqualTo("goplex");
      client.ping();
      assertThat(client.listTools().tools()).extracting(Tool::name).contains("go_search");
      CallToolRequest search =
          CallToolRequest.builder("go_search").arguments(Map.of("query", "a.F")).build();
      assertThat(client.callTool(search).content().toString()).contains("a/a.go");
    }
  }
}
