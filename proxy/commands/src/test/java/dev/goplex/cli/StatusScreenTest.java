package dev.goplex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.wire.PlainJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatusScreenTest {
  @Test
  void showsAProjectWithItsClientsGrouped() throws IOException {
    List<Object> clients =
        List.of(client("codex", 7200), client("claude-code", 300), client("claude-code", 2));

    assertThat(screen(List.of(project("/src/shop", "ready", clients))).fitted())
        .containsExactly(
            "/src/shop  ready",
            "  daemon     goplex 0.1.0, 60 MB, pid 11, port 20001, up 1h",
            "  gopls      v0.23.0, 3000 MB, pid 12",
            "  workspace  . (watcher: events)",
            "             /src/shop-fix (watcher: scan, loading)",
            "  clients    2 x claude-code (mcp, idle 2s to 5m)",
            "             codex (mcp, idle 2h)");
  }

  @Test
  void eightyNamesFitAndTheRestIsCounted() throws IOException {
    List<Object> clients = IntStream.range(0, 80).mapToObj(i -> client("agent-" + i, i)).toList();
    StatusScreen screen = screen(List.of(project("/p", "ready", clients)));

    assertThat(screen.fitted())
        .hasSize(23)
        .endsWith(
            "             agent-16 (mcp, idle 16s) and 63 more",
            "Lists are cut; \"goplex status --all\" shows everything.");
    assertThat(screen.whole()).filteredOn(line -> line.contains("agent-")).hasSize(80);
  }

  @Test
  void anyNumberOfProjectsFitsWithTheCrashingOneFirst() throws IOException {
    List<Object> clients =
        IntStream.range(0, 80).mapToObj(i -> client(i + "x".repeat(98), i)).toList();
    List<Object> projects = new ArrayList<>();
    Map<String, Object> crashing = project("/broken", "crashing", clients);
    crashing.put("reason", "gopls exited with status 2: " + "y".repeat(500));
    projects.add(crashing);
    while (projects.size() < 40) {
      projects.add(0, project("/long".repeat(30), "asleep", clients));
      List<String> lines = screen(projects).fitted();

      assertThat(lines.stream().mapToInt(line -> Math.max(1, (line.length() + 79) / 80)).sum())
          .isLessThan(24);
      assertThat(lines.get(0)).contains("/broken", "crashing");
      assertThat(lines.get(1)).contains("exited with status 2");
    }
    assertThat(screen(projects).fitted()).contains("and 20 more: 20 asleep");
  }

  @Test
  void problemIsShownWholeIfItFitsAndMadeSafe() throws IOException {
    assertThat(screen(List.of(failing("go: errors:\n\tgo.mod:6: \033[2J\n"))).fitted())
        .containsSequence(
            "  workspace  ./m (watcher: events, failed)",
            "  problem    ./m does not load:",
            "             go: errors:",
            "               go.mod:6: \\u001b[2J",
            "  clients    none");

    StatusScreen overlong = screen(List.of(failing("line\n".repeat(40))));
    assertThat(overlong.fitted()).hasSize(23).contains("             line and 24 more lines");
    assertThat(overlong.whole()).filteredOn(line -> line.endsWith("line")).hasSize(40);
    assertThat(screen(List.of(failing("x".repeat(4000)))).fitted())
        .hasSizeLessThan(24)
        .anyMatch(line -> line.contains("./m does not load"));
  }

  @Test
  void colourNeedsATerminalAndItsUsersConsent() {
    assertThat(Colours.of(true, Map.of("NO_COLOR", "")).red("x")).isEqualTo("\033[31mx\033[0m");
    assertThat(
            List.of(
                Colours.of(false, Map.of()),
                Colours.of(true, Map.of("NO_COLOR", "1")),
                Colours.of(true, Map.of("TERM", "dumb"))))
        .allSatisfy(colours -> assertThat(colours.red("x")).isEqualTo("x"));
  }

  private static StatusScreen screen(List<Object> projects) throws IOException {
    return new StatusScreen(
        List.copyOf(PlainJson.list(PlainJson.parse(PlainJson.bytes(projects)))), Colours.NONE);
  }

  private static Object failing(String problem) {
    Map<String, Object> project = project("/p", "failed", List.of());
    Object session =
        PlainJson.of(
            "workspace", "/p/m", "watcher", "events", "state", "failed", "problem", problem);
    project.put("sessions", List.of(session, session));
    return project;
  }

  private static Object client(String name, int idle) {
    return PlainJson.of("name", name, "protocol", "mcp", "idleSeconds", idle);
  }

  private static Map<String, Object> project(String root, String state, List<Object> clients) {
    return PlainJson.of(
        "root",
        root,
        "state",
        state,
        "version",
        "0.1.0",
        "pid",
        11,
        "port",
        20001,
        "memory",
        60L << 20,
        "uptimeSeconds",
        4000,
        "clients",
        clients,
        "engines",
        List.of(PlainJson.of("pid", 12, "version", "v0.23.0", "memory", 3000L << 20)),
        "sessions",
        List.of(
            PlainJson.of("workspace", root, "watcher", "events", "state", "ready"),
            PlainJson.of("workspace", root, "watcher", "events", "state", "unloaded"),
            PlainJson.of("workspace", root + "-fix", "watcher", "scan", "state", "loading")));
  }
}
