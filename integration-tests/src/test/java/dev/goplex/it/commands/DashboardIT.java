package dev.goplex.it.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Browser;
import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/**
 * The status page in headless Chromium. The tests share a browser, and each has its own project.
 */
@EndToEnd
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Execution(ExecutionMode.SAME_THREAD)
class DashboardIT {
  private static final String TAG = "<img src=x onerror=alert(1)>";

  private Sandbox sandbox;
  private Browser browser;

  @BeforeAll
  void startBrowser(Sandbox shared) {
    sandbox = shared;
    browser = new Browser(shared);
  }

  @AfterEach
  void leavePage() {
    browser.open("about:blank");
    browser.complaints();
    sandbox.goplex("stop", "--all").run().orFail();
  }

  @AfterAll
  void closeBrowser() {
    // It is missing if the class was skipped.
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void showsClientsAndTheirWorkAsTextWithoutAReload() {
    GoModule go = sandbox.module("live");
    go.write(".goplex.toml", "[env]\nGOFLAGS = '-tags=shown'\n");
    sandbox.write(
        "home/.config/goplex/charts.txt",
        "counter: tool\ntitle: " + TAG + "\ntype: partition\n---\ncolour: red\n");
    browser.open(address(dashboard(go)));
    browser.awaitText("#clients", "No agent or editor");
    browser.run("window.notReloaded = true");

    Agent agent = sandbox.agent(go);
    agent.search("F");
    agent.search("F");
    Editor editor = sandbox.editor(go, EditorKind.quick().named(TAG));

    browser.awaitText("#clients", Agent.NAME);
    browser.awaitText("#clients", TAG);
    browser.awaitText("#events", TAG);
    browser.awaitText("#charts", TAG);
    browser.awaitText("#charts", "charts.txt:5");
    browser.awaitText("#unshared-note", "2 clients");
    assertThat(browser.text("#sessions")).contains(go.root().toString());
    assertThat(browser.text("#loads")).contains(go.root() + "\tmain\tagents ask about it");
    assertThat(browser.text("#budget")).contains("within a memory budget of");
    assertThat(browser.text("#latencies")).contains("go_search\t2");
    assertThat(browser.text("#requests")).contains(Agent.NAME + "\tgo_search");
    assertThat(browser.text("#hits")).isEqualTo("50 %");
    assertThat(browser.text("#settings")).contains("-tags=shown", ".goplex.toml:2");
    assertThat(browser.run("return window.notReloaded && document.images.length === 0").asBoolean())
        .isTrue();
    assertThat(browser.complaints()).isEmpty();

    browser.show(360, 700, "dark");
    assertThat(
            browser
                .run(
                    "const page = document.documentElement; return page.scrollWidth - page.clientWidth")
                .asInt())
        .isZero();
    browser.show(1100, 700, "light");

    editor.quit();
    browser.awaitText("#count-note", "0 editors");
    agent.close();
  }

  @Test
  void showsWhyAWorkspaceDoesNotLoadUntilItDoes() {
    GoModule go = sandbox.module("broken");
    String sound = go.read("go.mod");
    go.write("go.mod", sound + "require (\n");
    Agent agent = sandbox.agent(go);
    agent.call("go_diagnostics");

    browser.open(address(dashboard(go)));
    browser.awaitText("#problems", "syntax error");
    assertThat(browser.text("#state")).isEqualTo("failed");

    go.write("go.mod", sound);
    agent.diagnostics();
    browser.awaitText("#state", "ready");
    assertThat(browser.text("body")).doesNotContain("does not load");
  }

  @Test
  void buttonsRestartAndSleepButNotFromAnotherOrigin() throws IOException {
    GoModule go = sandbox.module("buttons");
    Agent agent = sandbox.agent(go);
    agent.search("F");
    URI page = address(dashboard(go));
    long first = sandbox.status().daemon().engine().pid();

    pressFromAnotherOrigin(page + "/restart");
    assertThat(status("POST", page + "/restart")).isEqualTo(403);
    assertThat(status("POST", page + "/restart", "Origin", "null")).isEqualTo(403);
    assertThat(status("GET", page + "/restart")).isEqualTo(405);
    assertThat(sandbox.status().daemon().engine().pid()).isEqualTo(first);

    browser.open(page);
    browser.awaitText("#state", "ready");
    browser.press(Browser.TAB);
    browser.press(Browser.ENTER);
    browser.awaitText("#outcome", "Restarted");
    assertThat(agent.search("F")).contains("a.go");
    long second = sandbox.status().daemon().engine().pid();
    assertThat(second).isNotEqualTo(first);
    browser.awaitText("#about", "(pid " + second + ")");

    browser.click("#sleep");
    browser.awaitText("#state", "asleep");
    agent.close();
  }

  @Test
  void isNotLoadedUntilOpenedAndThenKeepsNothingAwake() {
    GoModule go = sandbox.module("idle");
    sandbox.write("idle/.goplex.toml", "hibernate-after = '1s'\n");
    URI page = address(dashboard(go));
    long pid = sandbox.status().daemon().pid();
    Command classes =
        sandbox.command(
            Path.of(System.getProperty("java.home"), "bin/jcmd"), pid, "VM.class_hierarchy");
    assertThat(classes.run().orFail().stdout()).doesNotContain("goplex.page.");

    browser.open(page);
    browser.awaitText("#state", "asleep");
    assertThat(classes.run().orFail().stdout()).contains("goplex.page.");
    assertThat(sandbox.status().daemon().clients()).isEmpty();
    assertThat(sandbox.status().daemon().engines()).isEmpty();

    sandbox.goplex("call", "go_search", "query=F").in(go).run().orFail();
    browser.awaitText("#requests", "go_search");
    browser.awaitText("#state", "asleep");
  }

  @Test
  void ticketOpensOnlyThePageWhichThenOutlivesItsDaemon() {
    Command strict = dashboard(sandbox.module("strict")).with("GOPLEX_AUTH", "token");
    URI invitation = address(strict);
    URI page = invitation.resolve("/dashboard");
    browser.open(page);
    assertThat(browser.text("body")).contains("run \"goplex dashboard\"");

    browser.open(invitation);
    browser.awaitText("#state", "asleep");
    assertThat(browser.run("return location.href + document.cookie").asText())
        .isEqualTo(page.toString());
    JsonNode cookie = browser.devTools("Network.getCookies", Json.object()).at("/cookies/0");
    assertThat(cookie.path("sameSite").asText()).isEqualTo("Strict");
    String pass = cookie.path("name").asText() + "=" + cookie.path("value").asText();
    assertThat(status("GET", page, "Cookie", pass)).isEqualTo(200);
    assertThat(status("GET", page.resolve("/sse"), "Cookie", pass)).isEqualTo(401);
    assertThat(status("GET", invitation)).isEqualTo(401);
    assertThat(sandbox.logs())
        .doesNotContain(
            invitation.getQuery().replace("ticket=", ""), cookie.path("value").asText());
    browser.click("#sleep");
    browser.awaitText("#outcome", "put to sleep");

    sandbox.goplex("stop", "--all").run().orFail();
    browser.awaitText("#trouble", "The daemon is gone");
    address(strict);
    browser.awaitText("#about", "(pid " + sandbox.status().daemon().pid() + ")");
    assertThat(browser.text("#trouble")).isEmpty();
  }

  @Test
  void commandHandsTheAddressToTheBrowserOrSaysWhyNot() {
    Command open = sandbox.goplex("dashboard").in(sandbox.module("opened"));
    Path opener = sandbox.script("opener", "echo \"$@\" > \"$0.got\"");
    String printed = open.with("BROWSER", opener).run().orFail().stdout();
    Patience.await("the opener")
        .ignoreExceptions()
        .until(() -> sandbox.read("opener.got").equals(printed));
    try (UrlAgent.Answer answer = UrlAgent.send("GET", URI.create(printed.strip()), "")) {
      assertThat(answer.header("Content-Security-Policy"))
          .contains("default-src 'none'", "frame-ancestors 'none'")
          .doesNotContain("unsafe");
    }

    Command.Result missing = open.with("BROWSER", sandbox.path("none")).run();
    assertThat(missing.exitCode()).isEqualTo(1);
    assertThat(missing.stdout()).isEqualTo(printed);
    assertThat(missing.stderr()).contains("open the address yourself");
  }

  /** Submits a form from a page on another port, which is the same site as the daemon's. */
  private void pressFromAnotherOrigin(String button) throws IOException {
    byte[] form =
        ("<form method=post action='" + button + "'><button>Go</button></form>").getBytes(UTF_8);
    HttpServer other =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    other.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, form.length);
          exchange.getResponseBody().write(form);
          exchange.close();
        });
    other.start();
    try {
      browser.open("http://127.0.0.1:" + other.getAddress().getPort());
      browser.click("button");
      browser.awaitText("body", "requests from other origins are refused");
    } finally {
      other.stop(0);
    }
  }

  private Command dashboard(GoModule go) {
    return sandbox.goplex("dashboard", "--print").in(go);
  }

  private static URI address(Command dashboard) {
    return URI.create(dashboard.run().orFail().stdout().strip());
  }

  private static int status(String method, Object url, String... headers) {
    try (UrlAgent.Answer answer = UrlAgent.send(method, URI.create(url.toString()), "", headers)) {
      return answer.status();
    }
  }
}
