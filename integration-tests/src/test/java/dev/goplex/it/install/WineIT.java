package dev.goplex.it.install;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Downloaded;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Json;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * The Windows archive under Wine: {@code scripts/test --wine}. Debian 12's Wine runs no Go program,
 * so gopls is an empty file, and no question is put to it.
 */
@EndToEnd
@EnabledIfSystemProperty(named = "goplex.wine", matches = "true")
class WineIT {
  private static final String BIN = "C:\\my tools\\goplex-" + Product.VERSION + "\\bin";

  @BeforeAll
  static void unpack(Sandbox sandbox) {
    Path wine = Outside.program("wine", "wine");
    Path jdk =
        Downloaded.fromCondaForge(
            "windows-jdk",
            "--platform",
            "win-64",
            "--no-deps",
            "openjdk=" + Runtime.version().feature());
    Path archive = Product.archive(sandbox.folder("dist"), "--jdk", jdk.resolve("Library/lib/jvm"));
    sandbox.set("WINEPREFIX", sandbox.path("wine"));
    sandbox.set("WINEDEBUG", "-all");
    sandbox.set("WINEDLLOVERRIDES", "mscoree,mshtml=");
    sandbox.set("WINEPATH", BIN + ";C:\\my tools");
    sandbox.command(wine.resolveSibling("wineserver"), "-p").in(sandbox.folder("wine")).start();
    withoutPipes(sandbox, sandbox.command(wine, "wineboot", "-i"));
    sandbox
        .command("jar", "-xf", archive)
        .in(sandbox.folder("wine/drive_c/my tools"))
        .run()
        .orFail();
    sandbox.write("wine/drive_c/my tools/gopls.exe", "");
    sandbox.link("wine/dosdevices/d:", sandbox.folder("disk").root());
    sandbox.module("disk/my code/m");
  }

  @AfterAll
  static void endWine(Sandbox sandbox) {
    sandbox.command("wineserver", "-k").run();
  }

  @Test
  void twoBridgesMeetAtOneDaemonThatOutlivesItsStarter(Sandbox sandbox) {
    Agent starter = sandbox.agent(cmd(sandbox, "gopls-mcp-proxy"));
    Status.Daemon first = awaitClients(sandbox, 1);
    assertThat(first.root()).isEqualTo("D:\\my code\\m");
    Agent second = sandbox.agent(cmd(sandbox, "gopls-mcp-proxy"));
    assertThat(awaitClients(sandbox, 2).pid()).isEqualTo(first.pid());

    starter.server().endInput();
    starter.server().awaitExit();

    assertThat(awaitClients(sandbox, 1).pid()).isEqualTo(first.pid());
    assertThat(
            sandbox.processes().stream()
                .map(process -> sandbox.read("/proc/" + process.pid() + "/cmdline")))
        .anyMatch(line -> line.contains("javaw.exe") && line.contains("daemon.jsa"));
    second.server().endInput();
    second.server().awaitExit();
    assertThat(goplex(sandbox, "stop")).contains("Stopped the daemon");
    assertThat(sandbox.path("wine/drive_c/my tools/goplex-" + Product.VERSION + "/lib/bridge.jsa"))
        .exists();
  }

  @Test
  void theEditorsLauncherPassesItsArguments(Sandbox sandbox) {
    Command.Result refused = cmd(sandbox, "goplex-lsp", "-listen", ":0").run();

    assertThat(refused.stderr()).contains("goplex-lsp: ", "-listen");
  }

  @Test
  void setupWritesWindowsPlacesAndCommandsAndUndoesThem(Sandbox sandbox) {
    Folder profile = sandbox.folder("wine/drive_c/users/" + System.getProperty("user.name"));
    List<String> files =
        List.of(
            ".claude.json",
            ".codex/config.toml",
            "AppData/Roaming/Code/User/mcp.json",
            "AppData/Roaming/Zed/settings.json");

    goplex(sandbox, "setup", "claude", "codex", "vscode", "zed");

    assertThat(files)
        .allSatisfy(
            file ->
                assertThat(profile.read(file))
                    .contains(BIN.replace('\\', '/') + "/gopls-mcp-proxy.cmd"));
    assertThat(goplex(sandbox, "setup", "claude", "codex").lines())
        .allMatch(line -> line.contains("already set up"));
    assertThat(goplex(sandbox, "uninstall", "--yes")).contains("delete C:\\my tools");
    assertThat(files).allSatisfy(file -> assertThat(profile.path(file)).doesNotExist());
    assertThat(profile.path(".claude")).doesNotExist();
  }

  private static Status.Daemon awaitClients(Sandbox sandbox, int count) {
    return Patience.await(count + " clients")
        .until(
            () -> Json.parse(goplex(sandbox, "status", "--json"), Status.class),
            status -> status.daemons().size() == 1 && status.daemon().clients().size() == count)
        .daemon();
  }

  private static String goplex(Sandbox sandbox, Object... arguments) {
    return withoutPipes(sandbox, cmd(sandbox, "goplex").args(arguments));
  }

  /** Wine's own services would inherit a pipe, and keep it open. */
  private static String withoutPipes(Sandbox sandbox, Command command) {
    int exitCode =
        command
            .through("sh", "-c", "exec \"$@\" >\"$0\" 2>&1", sandbox.path("said").toString())
            .run()
            .exitCode();
    assertThat(exitCode).as(sandbox.read("said")).isZero();
    return sandbox.read("said");
  }

  private static Command cmd(Sandbox sandbox, Object... line) {
    return sandbox
        .command("wine", "cmd", "/c")
        .args(line)
        .with("GOPLEX_HOME", "")
        .in(sandbox.path("disk/my code/m/a"));
  }
}
