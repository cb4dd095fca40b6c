package dev.goplex.harness;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;

/**
 * One user's machine: a scratch home and state folder, and an environment that inherits nothing.
 * The go command cannot reach the network. Closing it stops all that ran in it.
 */
public final class Sandbox extends Folder implements AutoCloseable {
  private static final List<String> SYSTEM_PATH = List.of("/usr/bin", "/bin");
  private static final Duration SIGNAL_GRACE = Duration.ofSeconds(2);

  private final Map<String, String> environment = new HashMap<>(Toolchain.cacheVariables());
  private final Queue<Child> children = new ConcurrentLinkedQueue<>();
  private final Queue<Agent> agents = new ConcurrentLinkedQueue<>();
  private final Queue<Editor> editors = new ConcurrentLinkedQueue<>();
  private final Queue<ProcessHandle> adopted = new ConcurrentLinkedQueue<>();

  public Sandbox() {
    super(temporary("goplex").root());
    link("bin/go", Toolchain.go());
    link("bin/gopls", Toolchain.gopls());
    link("bin/java", Path.of(System.getProperty("java.home"), "bin/java"));
    link("home/.cache", Toolchain.userCache());
    write("home/.config/go/telemetry/mode", "off");
    write("home/.config/go/env", "GOPROXY=off\nGOTOOLCHAIN=local\n");
    write("home/.gitconfig", "[user]\nname = Test\nemail = test@ex.test\n[gc]\nauto = 0\n");
    set("HOME", home());
    set("GOPLEX_HOME", state());
    set("PATH", path("bin") + ":" + String.join(":", SYSTEM_PATH));
  }

  public Path home() {
    return path("home");
  }

  public Path state() {
    return path("state");
  }

  /** Sets a variable for all commands made from now on. */
  public void set(String variable, Object value) {
    environment.put(variable, value.toString());
  }

  /** A value for PATH that has all the usual programs but those that a pattern matches. */
  public Path pathWithout(String pattern) {
    Folder programs = folder("without-" + pattern.replaceAll("\\W", ""));
    for (String folder : environment.get("PATH").split(":", -1)) {
      for (File file : new File(folder).listFiles()) {
        String name = file.getName();
        if (!name.matches(pattern) && !Files.isSymbolicLink(programs.path(name))) {
          programs.link(name, file.toPath());
        }
      }
    }
    return programs.root();
  }

  /** A new module {@code ex.test/NAME}, where NAME is the last part of its folder. */
  public GoModule module(String folder) {
    return new GoModule(this, path(folder), "ex.test/" + path(folder).getFileName());
  }

  /** Any command, to be run in the home folder. */
  public Command command(Object... line) {
    return new Command(List.of(), home(), Map.copyOf(environment), children::add).args(line);
  }

  public Command goplex(Object... arguments) {
    return command(Product.program("goplex")).args(arguments);
  }

  /** {@code gopls-mcp-proxy}. */
  public Command proxy(Object... arguments) {
    return command(Product.program("gopls-mcp-proxy")).args(arguments);
  }

  /** Plain {@code gopls mcp}. */
  public Command plainGopls() {
    return command(Toolchain.gopls(), "mcp");
  }

  /** Starts an MCP server and sends it nothing. */
  public Agent launch(Command server) {
    Agent agent = new Agent(server.start());
    agents.add(agent);
    return agent;
  }

  /** Starts an MCP server and opens the conversation. */
  public Agent agent(Command server) {
    Agent agent = launch(server);
    agent.initialize(Agent.NEWEST_LEGACY);
    return agent;
  }

  /** An agent that runs {@code gopls-mcp-proxy} in a folder. */
  public Agent agent(Folder folder) {
    return agent(proxy().in(folder));
  }

  /** {@code goplex-lsp}. */
  public Command lsp(Object... arguments) {
    return command(Product.program("goplex-lsp")).args(arguments);
  }

  /** Plain {@code gopls}, as an editor runs it. */
  public Command privateGopls(Object... arguments) {
    return command(Toolchain.gopls()).args(arguments);
  }

  /** Starts an LSP server and sends it nothing. */
  public Editor launch(Command server, EditorKind kind) {
    Editor editor = new Editor(kind, server.start());
    editors.add(editor);
    return editor;
  }

  /** Connects to an LSP server on a loopback port and sends it nothing. */
  public Editor connect(int port, EditorKind kind) {
    Editor editor =
        new Editor(kind, Unchecked.get(() -> new Socket(InetAddress.getLoopbackAddress(), port)));
    editors.add(editor);
    return editor;
  }

  /** Starts an LSP server and opens the conversation, with the command's folder as workspace. */
  public Editor editor(Command server, EditorKind kind) {
    return launch(server, kind).initialize(server.folder());
  }

  /** An editor that runs {@code goplex-lsp} in a folder. */
  public Editor editor(Folder folder, EditorKind kind) {
    return editor(lsp().in(folder), kind);
  }

  public Editor editor(Folder folder) {
    return editor(folder, EditorKind.quick());
  }

  /** The port that {@code goplex url --lsp} names in a folder. */
  public int lspPort(Folder folder) {
    String address = goplex("url", "--lsp").in(folder).run().orFail().stdout().strip();
    return Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));
  }

  public Status status() {
    return Json.parse(goplex("status", "--json").run().orFail().stdout(), Status.class);
  }

  /** The processes that run in this sandbox, found without asking goplex. */
  public List<ProcessHandle> processes() {
    return Stream.concat(
            Processes.under(root()).stream(),
            adopted.stream().filter(each -> each.isAlive() && Processes.isRunning(each.pid())))
        .distinct()
        .toList();
  }

  /** Counts a process as this sandbox's. A daemon whose project lies outside shows no other tie. */
  public void adopt(long pid) {
    ProcessHandle.of(pid).ifPresent(adopted::add);
  }

  /** The files of the state folder whose names end so. */
  public List<Path> stateFiles(String ending) {
    return files("state").stream().filter(file -> file.toString().endsWith(ending)).toList();
  }

  /** The text of all log files in the state folder. */
  public String logs() {
    return stateFiles(".log").stream().map(Path::toString).map(this::read).collect(joining());
  }

  /** Closes the clients and stops the daemons. Fails if a process outlives that. */
  @Override
  public void close() {
    List<ProcessHandle> running = new ArrayList<>(processes());
    running.addAll(running.stream().flatMap(ProcessHandle::descendants).toList());
    children.forEach(child -> running.add(child.process().toHandle()));
    try {
      children.forEach(Child::endInput);
      editors.forEach(Editor::endInput);
      agents.forEach(Agent::close);
      editors.forEach(Editor::close);
      if (Files.isDirectory(state())
          && !(endsOnSignal(running) && stateFiles(".record").isEmpty())) {
        goplex("stop", "--all").run().orFail();
      }
      awaitEndOf(running);
    } finally {
      running.forEach(ProcessHandle::destroyForcibly);
      processes().forEach(ProcessHandle::destroyForcibly);
      awaitEndOf(running);
      delete(".");
    }
  }

  /** Most daemons need only a signal, which spares the JVM of {@code goplex stop}. */
  private boolean endsOnSignal(List<ProcessHandle> known) {
    processes().stream()
        .filter(process -> Processes.commandLine(process).contains(".DaemonMain "))
        .forEach(ProcessHandle::destroy);
    try {
      Patience.await("an end on a signal").atMost(SIGNAL_GRACE).until(() -> left(known).isEmpty());
      return true;
    } catch (ConditionTimeoutException stillThere) {
      return false;
    }
  }

  private void awaitEndOf(List<ProcessHandle> known) {
    try {
      Patience.await("all processes to end").until(() -> left(known).isEmpty());
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("processes were left behind: " + left(known), e);
    }
  }

  private List<String> left(List<ProcessHandle> known) {
    return Stream.concat(known.stream(), processes().stream())
        .distinct()
        .filter(process -> process.isAlive() && Processes.isRunning(process.pid()))
        .map(process -> process.pid() + " " + Processes.commandLine(process))
        .toList();
  }
}
