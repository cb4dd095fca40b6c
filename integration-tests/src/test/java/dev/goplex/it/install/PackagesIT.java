package dev.goplex.it.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Downloaded;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Release;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive with a runtime, and what is made of it, on a machine with no Java. */
@EndToEnd
@EnabledOnOs(OS.LINUX)
class PackagesIT {
  private static final String JDK_TOOLS = "java.*|jar|jlink|keytool|mvn";

  @TempDir static Path dist;
  private static Path archive;

  @BeforeAll
  static void makeArchive() {
    archive = Product.archive(new Folder(dist));
  }

  @Test
  void installsUpgradesTheReleaseAndLeavesTheHomeAsItWas(Sandbox sandbox, GoModule go)
      throws IOException {
    Folder home = sandbox.folder("my home");
    sandbox.set("HOME", home.root());
    sandbox.link("my home/.config/go", sandbox.path("home/.config/go"));
    sandbox.set("XDG_CACHE_HOME", sandbox.path("home/.cache"));
    sandbox.set("GOPLEX_HOME", "");
    home.script(".local/bin/gopls-mcp-proxy", "echo the old proxy");
    home.write(".cursor/mcp.json", "{ \"mcpServers\": {} }");
    Map<String, String> before = contentOf(home);
    Path bin = home.path(".local/bin");
    Command goplex = sandbox.command(bin.resolve("goplex"));
    Release.FIRST.install(sandbox);
    goplex.args("setup", "cursor").run().orFail();
    Agent old = sandbox.agent(sandbox.command(bin.resolve("gopls-mcp-proxy")).in(go));
    assertThat(old.workspace()).contains("ex.test/m");

    Path noJava = sandbox.pathWithout(JDK_TOOLS);
    sandbox.set("PATH", noJava);
    sandbox.command("sh", installerAlone(sandbox), "--from", archive).run().orFail();
    goplex = goplex.with("PATH", noJava);
    goplex.args("setup", "cursor", "claude", "codex", "--allow").run().orFail();
    Agent agent = sandbox.agent(sandbox.command(bin.resolve("gopls-mcp-proxy")).in(go));

    assertFindsABrokenCaller(agent, go);
    assertThat(old.search("Caller")).contains("b/b.go");
    assertRunsOnItsOwnRuntime(agent);
    assertThat(goplex.args("uninstall").run("n\n"))
        .extracting(Command.Result::exitCode)
        .isEqualTo(1);
    assertThat(agent.search("Caller")).contains("b/b.go");

    home.write(".config/goplex/config.toml", "");
    assertThat(goplex.args("uninstall", "--purge").run("y\n").orFail().stdout())
        .contains(
            "take goplex out of " + home.path(".cursor/mcp.json"),
            "restore " + bin.resolve("gopls-mcp-proxy"));
    assertThat(contentOf(home)).isEqualTo(before);
    assertThat(sandbox.processes())
        .extracting(ProcessHandle::pid)
        .containsOnly(old.pid(), agent.pid());
  }

  @Test
  void installsFromAUrlOnlyWhatMatchesItsChecksum(Sandbox sandbox) throws IOException {
    Outside.program("curl", "curl");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            Files.copy(
                dist.resolve(exchange.getRequestURI().getPath().substring(1)),
                exchange.getResponseBody());
          }
        });
    server.start();
    sandbox.folder("home/.local/share");
    Map<String, String> before = contentOf(sandbox.folder("home"));
    try {
      String url =
          "http://127.0.0.1:" + server.getAddress().getPort() + "/" + archive.getFileName();
      Command install =
          sandbox
              .command("sh", installerAlone(sandbox), "--from", url)
              .with("PATH", sandbox.pathWithout(JDK_TOOLS));

      assertThat(install.args("--sha256", "0".repeat(64)).run().stderr())
          .contains("is damaged or not the one meant");
      assertThat(contentOf(sandbox.folder("home"))).isEqualTo(before);
      install.run().orFail();
    } finally {
      server.stop(0);
    }
    sandbox.command(sandbox.path("home/.local/bin/goplex"), "uninstall", "--yes").run().orFail();
    assertThat(contentOf(sandbox.folder("home"))).isEqualTo(before);
  }

  @Test
  void aBuildWithoutItsToolsNamesTheCommandThatInstallsThem(Sandbox sandbox) {
    for (String missing : List.of("java", "mvn")) {
      Command.Result result =
          sandbox
              .command(Product.checkout().resolve("scripts/install"))
              .with("PATH", sandbox.pathWithout(missing))
              .run();

      assertThat(result.exitCode()).isEqualTo(1);
      assertThat(result.stderr()).contains(missing).containsPattern("\n  .*jdk.* maven\n");
      assertThat(sandbox.path("home/.local")).doesNotExist();
    }
  }

  @Test
  void npmsPackageRunsAndSetsUpWithoutNode(Sandbox sandbox, GoModule go) throws IOException {
    Path npm = Outside.program("npm", "npm");
    Folder packed = sandbox.folder("packed");
    List<Path> packages =
        Product.asDeveloper(
                Product.checkout().resolve("scripts/package-npm"), packed.root(), archive)
            .with("npm_config_cache", sandbox.path("npm"))
            .runLong()
            .lines()
            .map(packed::path)
            .toList();
    sandbox.link("node/node", Outside.program("node", "nodejs"));
    sandbox.set("PATH", sandbox.path("node") + ":" + sandbox.pathWithout(JDK_TOOLS));
    sandbox.set("npm_config_cache", sandbox.path("npm"));
    // npx installs into such a folder.
    Folder modules = sandbox.folder("my cache/_npx");
    sandbox
        .command(npm, "install", "--prefix", ".", "--offline", "--no-audit")
        .args(packages.toArray())
        .in(modules)
        .run()
        .orFail();
    Path bin = modules.path("node_modules/.bin");

    assertFindsABrokenCaller(
        sandbox.agent(sandbox.command(bin.resolve("gopls-mcp-proxy")).in(go)), go);
    Patience.await("the class data archives of a first use")
        .until(
            () ->
                modules.files(".").stream().filter(file -> file.toString().endsWith(".jsa")).count()
                    == 2);
    assertThat(sandbox.command(bin.resolve("goplex"), "no-such-command").run().exitCode())
        .isEqualTo(2);

    sandbox.command(bin.resolve("goplex"), "setup", "cursor").run().orFail();
    String configured =
        Json.parse(sandbox.read("home/.cursor/mcp.json")).at("/mcpServers/gopls/command").asText();
    assertThat(configured).isEqualTo(sandbox.path("home/.local/bin/gopls-mcp-proxy").toString());
    assertRunsOnItsOwnRuntime(sandbox.agent(sandbox.command(configured).in(go)));
  }

  @Test
  void theFormulaNamesTheArchiveAndItsChecksum(Sandbox sandbox) throws IOException {
    String checksum =
        sandbox.command("sha256sum", archive).run().orFail().stdout().substring(0, 64);
    Command formula =
        sandbox.command(Product.checkout().resolve("scripts/package-homebrew"), "https://ex.test");

    assertThat(formula.args("https://ex.test/v1/", archive).run().orFail().stdout())
        .contains(
            "on_linux do",
            "url \"https://ex.test/v1/" + archive.getFileName(),
            "sha256 \"" + checksum);
    assertThat(formula.args("https://ex.test/#{exit}", archive).run().exitCode()).isEqualTo(2);
    assertThat(Files.size(archive)).isLessThan(45_000_000);
  }

  @Test
  void theWorkflowsPassActionlint(Sandbox sandbox) {
    Path actionlint =
        Downloaded.fromCondaForge("actionlint", "--no-deps", "actionlint=1.7.12")
            .resolve("bin/actionlint");

    assertThat(
            sandbox
                .command(actionlint, "release.yml", "test.yml")
                .in(Product.checkout().resolve(".github/workflows"))
                .run())
        .isEqualTo(new Command.Result(0, "", ""));
  }

  private static Path installerAlone(Sandbox sandbox) throws IOException {
    return Files.copy(Product.checkout().resolve("scripts/install"), sandbox.path("install"));
  }

  private static void assertFindsABrokenCaller(Agent agent, GoModule go) {
    go.write("b/b.go", "package b\n\nimport \"ex.test/m/a\"\n\nvar Caller int = a.F()\n");
    assertThat(agent.references("a/a.go", "F")).contains("b/b.go");
    go.write("a/a.go", "package a\n\nfunc F() string { return \"\" }\n");
    assertThat(agent.diagnostics()).contains("b/b.go", "cannot use a.F()");
  }

  /** The client's own child is the JVM, so nothing else stays beside it. */
  private static void assertRunsOnItsOwnRuntime(Agent agent) throws IOException {
    assertThat(agent.workspace()).contains("ex.test/m");
    assertThat(agent.server().process().info().command().orElseThrow())
        .endsWith("/runtime/bin/java");
    assertThat(Files.readString(Path.of("/proc/" + agent.pid() + "/maps"))).contains("bridge.jsa");
  }

  /** Each entry below a folder, with a file's text or a link's target. */
  private static Map<String, String> contentOf(Folder folder) throws IOException {
    Map<String, String> content = new TreeMap<>();
    try (Stream<Path> entries = Files.walk(folder.root())) {
      for (Path entry : entries.toList()) {
        content.put(
            folder.root().relativize(entry).toString(),
            Files.isSymbolicLink(entry)
                ? "-> " + Files.readSymbolicLink(entry)
                : Files.isDirectory(entry) ? "folder" : Files.readString(entry, ISO_8859_1));
      }
    }
    return content;
  }
}
