package dev.goplex.cli;

import dev.goplex.connect.DaemonConnector;
import dev.goplex.connect.ToolClient;
import dev.goplex.settings.Option;
import dev.goplex.settings.Quantities;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Hook;
import dev.goplex.wire.PlainJson;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * {@code goplex hook CLIENT}. It runs after every edit, so like a bridge it loads no library. It
 * exits with 0 whatever happens, because clients take any other code for a fault of the edit.
 */
final class HookCommand implements Runnable {
  static final String USAGE =
      """
      Usage: goplex hook [flags] claude|codex|cursor|gemini
      Reads a client's hook event on stdin, and answers with the new compile errors.
        -gopls PATH   the gopls to run
        -port N       share the daemon on this port, instead of the project's own
      """;

  private static final List<String> CLIENTS = List.of("claude", "codex", "cursor", "gemini");

  /**
   * The longest that the start of a conversation waits for the daemon to record the errors that
   * already exist.
   */
  private static final long BEGIN_MILLIS = 3000;

  private final String client;
  private final DaemonConnector connector;
  private final long deadline;
  private final long begun = System.currentTimeMillis();
  private volatile boolean isSessionStart;

  /** Guarded by this, which is held while the answer is printed. */
  private boolean givenUp;

  private HookCommand(String client, DaemonConnector connector, long deadline) {
    this.deadline = deadline;
    this.client = client;
    this.connector = connector;
  }

  /** {@code arguments} begin with the word {@code hook}. */
  static int run(List<String> arguments) throws InterruptedException {
    try {
      List<String> clients = new ArrayList<>(arguments);
      clients.retainAll(CLIENTS);
      List<String> others = new ArrayList<>(arguments);
      others.removeAll(CLIENTS);
      GoFlags flags = new GoFlags(others, "hook", List.of(), List.of("gopls", "port"));
      if (flags.wantsHelp()) {
        System.out.print(USAGE);
      } else if (clients.size() != 1 || !flags.rest().isEmpty()) {
        throw new GoFlags.UsageError("name one client");
      } else {
        new HookCommand(
                clients.get(0),
                new DaemonConnector(System.getenv(), flags.text("gopls"), flags.port()),
                Quantities.millis(Option.HOOK_DEADLINE.in(System.getenv())))
            .runWithinDeadline();
      }
    } catch (GoFlags.UsageError | IllegalArgumentException misuse) {
      System.err.print("goplex hook: " + misuse.getMessage() + "\n" + USAGE);
    }
    return 0;
  }

  private void runWithinDeadline() throws InterruptedException {
    Thread work = new Thread(this, "hook");
    work.setDaemon(true);
    work.start();
    work.join(Math.min(deadline, BEGIN_MILLIS));
    if (!isSessionStart && deadline > BEGIN_MILLIS) {
      work.join(deadline - BEGIN_MILLIS);
    }
    synchronized (this) {
      givenUp = true;
    }
  }

  @Override
  public void run() {
    try {
      HookEvent event = HookEvent.read(System.in);
      isSessionStart = event.isStart();
      Path folder = event.folder(new WorkspaceFinder(System.getenv()));
      if (folder != null) {
        serve(event, folder);
      }
    } catch (IOException | RuntimeException trouble) {
      System.err.println("goplex hook: " + Terminal.line(String.valueOf(trouble.getMessage())));
    }
  }

  private void serve(HookEvent event, Path folder) throws IOException {
    try (DaemonLink link = connector.linkForTools(folder)) {
      ToolClient daemon = new ToolClient(link, "goplex hook");
      Map<String, Object> params = event.params(isSessionStart ? Hook.BEGIN : Hook.CHECK);
      if (isSessionStart) {
        params.put("waitsUntil", begun + Math.min(deadline, BEGIN_MILLIS));
      }
      String text = PlainJson.text(daemon.ask(Hook.METHOD, params, null).get("text"));
      if (!text.isEmpty() && print(event.answer(client, text))) {
        daemon.ask(Hook.METHOD, event.params(Hook.TOLD), null);
      }
    }
  }

  private synchronized boolean print(byte[] answer) {
    if (!givenUp) {
      System.out.writeBytes(answer);
      System.out.println();
    }
    return !givenUp && !System.out.checkError();
  }
}
