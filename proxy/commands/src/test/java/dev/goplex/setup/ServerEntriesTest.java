package dev.goplex.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** In the cases, a backtick stands for a double quote, and VARS for Codex's list of variables. */
class ServerEntriesTest {
  static Stream<Arguments> additions() {
    String inline =
        "`gopls`: {`command`: `/b/gopls-mcp-proxy`, `args`: [`--standby`, `--toolset=lean`]}";
    String table =
        "[mcp_servers.gopls]\ncommand = `/b/gopls-mcp-proxy`\nargs = [`--standby`, `--toolset=lean`]\nenv_vars = VARS";
    return Stream.of(
        arguments(
            Client.ZED,
            "{`context_servers`:{`a`:{`url`:`}//\\``}}}",
            "{`context_servers`:{`a`:{`url`:`}//\\``}, " + inline + "}}"),
        arguments(
            Client.ZED,
            "/*{*/{`context_servers`/*:*/:{`a`:1/*,*/,},}",
            "/*{*/{`context_servers`/*:*/:{`a`:1, " + inline + "/*,*/,},}"),
        arguments(
            Client.ZED,
            "{`context_servers`:1,`context\\u005fservers`:{`a`:1}}",
            "{`context_servers`:1,`context\\u005fservers`:{`a`:1, " + inline + "}}"),
        arguments(
            Client.ZED,
            "{\n\t`context_servers`: {\n\t\t`a`: 1 // one \n\t}\n}",
            "{\n\t`context_servers`: {\n\t\t`a`: 1, // one \n\t\t`gopls`: {\n\t\t\t`command`: `/b/gopls-mcp-proxy`,\n\t\t\t`args`: [`--standby`, `--toolset=lean`]\n\t\t}\n\t}\n}"),
        arguments(
            Client.ZED,
            "{\r\n `context_servers`: {\r\n  `a`: 1,\r\n  // end\r\n },\r\n}",
            "{\r\n `context_servers`: {\r\n  `a`: 1,\r\n  // end\r\n  `gopls`: {\r\n   `command`: `/b/gopls-mcp-proxy`,\r\n   `args`: [`--standby`, `--toolset=lean`]\r\n  },\r\n },\r\n}"),
        arguments(
            Client.ZED,
            "{`context_servers`:{`gopls`:{`url`:`u`}}}",
            "{`context_servers`:{`gopls`:{`url`:`u`}, "
                + inline.replace("`gopls`", "`goplex`")
                + "}}"),
        arguments(
            Client.OPENCODE,
            "{`mcp`:{`servers`:{`a`:{}}}}",
            "{`mcp`:{`servers`:{`a`:{}, `gopls`: {`type`: `local`, `command`: [`/b/gopls-mcp-proxy`, `--standby`, `--toolset=lean`]}}}}"),
        arguments(
            Client.OPENCODE,
            "{`mcp`:{`servers`:{`type`:`remote`}}}",
            "{`mcp`:{`servers`:{`type`:`remote`}, `gopls`: {`type`: `local`, `command`: [`/b/gopls-mcp-proxy`, `--standby`, `--toolset=lean`]}}}"),
        arguments(Client.CODEX, "", table + "\n"),
        arguments(
            Client.CODEX,
            "a = 1979-05-27 07:32:00 # no break",
            "a = 1979-05-27 07:32:00 # no break\n\n" + table),
        arguments(
            Client.CODEX,
            "[[x]]\r\ny = nan\r\n",
            "[[x]]\r\ny = nan\r\n\r\n" + table.replace("\n", "\r\n") + "\r\n"),
        arguments(
            Client.CODEX,
            "s = '''\n[mcp_servers.gopls]\n'''''\n",
            "s = '''\n[mcp_servers.gopls]\n'''''\n\n" + table + "\n"),
        arguments(
            Client.CODEX,
            "mcp_servers.a.command = 'c:\\'\n",
            "mcp_servers.a.command = 'c:\\'\n\n" + table + "\n"),
        arguments(
            Client.CODEX,
            "mcp_servers = {a.url = `u`} # c\n",
            "mcp_servers = {a.url = `u`, gopls = { command = `/b/gopls-mcp-proxy`, args = [`--standby`, `--toolset=lean`], env_vars = VARS }} # c\n"));
  }

  static Stream<Arguments> replacements() {
    return Stream.of(
        arguments(
            Client.CURSOR,
            "{`mcpServers`:{`go`:{`command`:`/x/gopls`,`args`:[`mcp`],`env`:{`A`:`1`}}}}",
            "{`mcpServers`:{`go`:{`command`:`/b/gopls-mcp-proxy`,`args`:[`--standby`],`env`:{`A`:`1`}}}}"),
        arguments(
            Client.VSCODE,
            "{`servers`:{`go`:{`command`:`go`,`args`:[`tool`,`gopls`,`mcp`]}}}",
            "{`servers`:{`go`:{`command`:`/b/gopls-mcp-proxy`,`args`:[`--standby`]}}}"),
        arguments(
            Client.CLAUDE,
            "{`mcpServers`:{`g`:{`command`:`/old/goplex`,`args`:[`mcp`,`-v`]}},`projects`:{`/p`:{`mcpServers`:{`go`:{`command`:`gopls`,`args`:[`mcp`]}}}}}",
            "{`mcpServers`:{`g`:{`command`:`/b/goplex`,`args`:[`mcp`, `-v`, `--standby`]}},`projects`:{`/p`:{`mcpServers`:{`go`:{`command`:`/b/gopls-mcp-proxy`,`args`:[`--standby`]}}}}}"),
        arguments(
            Client.ZED,
            "{`context_servers`:{`go`:{`command`:{`path`:`gopls`,`args`:[`mcp`]}}}}",
            "{`context_servers`:{`go`:{`command`:{`path`:`/b/gopls-mcp-proxy`,`args`:[`--standby`]}}}}"),
        arguments(
            Client.OPENCODE,
            "{`mcp`:{`go`:{`command`:[`gopls`,`mcp`]}}}",
            "{`mcp`:{`go`:{`command`:[`/b/gopls-mcp-proxy`, `--standby`]}}}"),
        arguments(
            Client.GEMINI,
            "{`mcpServers`:{`go`:{`command`:`gopls`,`args`:[`mcp`],`env`:{`GOPROXY`:`off`}}}}",
            "{`mcpServers`:{`go`:{`command`:`/b/gopls-mcp-proxy`,`args`:[`--standby`],`env`:{`GOPROXY`:`off`, `GOAUTH`: `$GOAUTH`, `GOPLEX_AUTH`: `$GOPLEX_AUTH`, `GOPLEX_TOKEN`: `$GOPLEX_TOKEN`, `GOPRIVATE`: `$GOPRIVATE`, `HTTPS_PROXY`: `$HTTPS_PROXY`, `SSH_AUTH_SOCK`: `$SSH_AUTH_SOCK`, `SSL_CERT_DIR`: `$SSL_CERT_DIR`, `SSL_CERT_FILE`: `$SSL_CERT_FILE`, `https_proxy`: `$https_proxy`}}}}"),
        arguments(
            Client.CODEX,
            "[ mcp_servers . 'a]' ]\n command='gopls' # c\n args=[`mcp`]\n[mcp_servers.'a]'.env]\nA='1'\n",
            "[ mcp_servers . 'a]' ]\n command=`/b/gopls-mcp-proxy` # c\n args=[`--standby`]\n env_vars = VARS\n[mcp_servers.'a]'.env]\nA='1'\n"),
        arguments(
            Client.CODEX,
            "[mcp_servers]\ngo.command='gopls'\ngo.args=['mcp']\nb.url='u'\n",
            "[mcp_servers]\ngo.command=`/b/gopls-mcp-proxy`\ngo.args=[`--standby`]\ngo.env_vars = VARS\nb.url='u'\n"),
        arguments(
            Client.CODEX,
            "mcp_servers={go.command='gopls',go.args=['mcp']}",
            "mcp_servers={go.command=`/b/gopls-mcp-proxy`,go.args=[`--standby`], go.env_vars = VARS}"),
        arguments(
            Client.CODEX,
            "[mcp_servers]\ngo={command='gopls',args=['mcp']}",
            "[mcp_servers]\ngo={command=`/b/gopls-mcp-proxy`,args=[`--standby`], env_vars = VARS}"));
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments(Client.ZED, "{\n`a` 1}", "line 2"),
        arguments(Client.ZED, "[]", "one JSON object"),
        arguments(Client.ZED, "{} {}", "one JSON object"),
        arguments(Client.ZED, "{`context_servers`:[]}", "must hold names"),
        arguments(Client.ZED, "{`a`:" + "[".repeat(100_000), "nesting"),
        arguments(Client.ZED, "{`context_servers`:{`gopls`:{},`goplex`:{}}}", "other servers"),
        arguments(Client.CODEX, "a=1\na=2", "line 2"),
        arguments(Client.CODEX, "a=" + "[".repeat(100_000), "line 1"),
        arguments(Client.CODEX, "a.".repeat(100_000) + "a=1", "line 1"),
        arguments(Client.CODEX, "[[mcp_servers]]", "must hold names"));
  }

  @ParameterizedTest
  @MethodSource("additions")
  void additionIsUndoneByRemoval(Client client, String before, String after) throws IOException {
    ConfigText result = setUp(client, before, after);

    assertThat(new ServerEntries(client, "").remove(result, List.of()).text())
        .isEqualTo(config(client, before).text());
  }

  @ParameterizedTest
  @MethodSource("replacements")
  void replacedEntriesCanBeRemoved(Client client, String before, String after) throws IOException {
    ConfigText result = setUp(client, before, after);

    assertThat(new ServerEntries(client, "").remove(result, List.of()).text())
        .doesNotContain("gopl", "env");
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void refuses(Client client, String text, String cause) {
    assertThatThrownBy(() -> new ServerEntries(client, "").setUp(config(client, text)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void codexKeepsItsOwnVariables() throws IOException {
    String before =
        "[mcp_servers.go]\ncommand='gopls-mcp-proxy'\nenv.GOOS='js'\nenv_vars=[ # mine\n'X','GOFLAGS']";

    assertThat(new ServerEntries(Client.CODEX, "").setUp(config(Client.CODEX, before)).text())
        .contains(" # mine\n'X','GOFLAGS']")
        .contains("\"GOPRIVATE\"")
        .doesNotContain("\"GOFLAGS\"", "\"GOOS\"");
  }

  @ParameterizedTest
  @EnumSource(names = {"ZED", "CODEX"})
  void pathStaysText(Client client) throws IOException {
    String bin = "/a \"b\"\\\n#é😀/";

    ConfigText result = new ServerEntries(client, bin).setUp(config(client, ""));

    assertThat(Server.in(result, client).get(0).words()).startsWith(bin + "gopls-mcp-proxy");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false"})
  void encodingIsKept(Charset charset, boolean marked) throws IOException {
    String start = (marked ? "\uFEFF" : "") + "// é😀";

    ConfigText result =
        new ServerEntries(Client.ZED, "")
            .setUp(ConfigText.parse(new JsonSyntax(), start.getBytes(charset)));

    assertThat(new String(result.bytes(), charset))
        .startsWith(start + "\n{\n  \"context_servers\": {\n    \"gopls\"");
  }

  private static ConfigText setUp(Client client, String before, String after) throws IOException {
    ServerEntries entries = new ServerEntries(client, "/b/");
    ConfigText result = entries.setUp(config(client, before));
    assertThat(result.text().replaceAll("\\[\\s*\"AR\"[^\\]]*\"GOFLAGS\"[^\\]]*]", "VARS"))
        .isEqualTo(after.replace('`', '"'));
    assertThat(entries.setUp(result).text()).isEqualTo(result.text());
    return result;
  }

  private static ConfigText config(Client client, String text) throws IOException {
    return ConfigText.parse(client.syntax(), text.replace('`', '"').getBytes(UTF_8));
  }
}
