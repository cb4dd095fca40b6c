package dev.goplex.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.time.Duration;
import java.util.function.Consumer;

/** An editor on a terminal of its own, which tmux keeps. A test types, and reads the screen. */
final class TerminalEditor implements AutoCloseable {
  private final Command tmux;

  TerminalEditor(Sandbox sandbox, Folder folder, String name, Object... line) {
    tmux =
        sandbox
            .command(Outside.program("tmux", "tmux"), "-S", sandbox.path(name + ".tmux"))
            .with("LANG", "C.UTF-8")
            .in(folder);
    tmux.args("new-session", "-d", "-x", 200, "-y", 50).args(line).run().orFail();
  }

  /** Types text as it is; a carriage return is the Enter key. */
  void type(String text) {
    tmux.args("send-keys", "-l", text).run().orFail();
  }

  void await(String text) {
    awaitScreen(screen -> assertThat(screen).contains(text));
  }

  void awaitNo(String text) {
    awaitScreen(screen -> assertThat(screen).doesNotContain(text));
  }

  private void awaitScreen(Consumer<String> check) {
    Patience.await("the screen")
        .pollInterval(Duration.ofMillis(100))
        .untilAsserted(() -> check.accept(tmux.args("capture-pane", "-p").run().orFail().stdout()));
  }

  @Override
  public void close() {
    tmux.args("kill-server").run();
  }
}
