package dev.goplex.it;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.harness.Command;
import dev.goplex.harness.Sandbox;
import java.util.List;
import java.util.Optional;

/** A second user id on this machine, which talks to a loopback port through bash. */
record OtherUser(Command bash) {
  private static final String UID = "54321";
  private static final String CONNECT = "exec 3<>/dev/tcp/127.0.0.1/$0 || exit; cat >&3; ";
  private static final List<String> WAYS =
      List.of(
          "setpriv --reuid UID --regid UID --clear-groups",
          "sudo -n setpriv --reuid UID --regid UID --clear-groups",
          "unshare --map-auto --map-root-user --setuid UID --setgid UID");

  /** Skips the test where no other user id can be had. */
  static OtherUser in(Sandbox sandbox) {
    Optional<Command> way =
        WAYS.stream()
            .map(
                words ->
                    sandbox
                        .command("env")
                        .args((Object[]) words.replace("UID", UID).split(" ", -1))
                        .args("bash", "-c"))
            .filter(bash -> bash.args("id -u").run().stdout().strip().equals(UID))
            .findFirst();
    assumeTrue(
        way.isPresent(),
        "a second user id needs root, sudo without a password, or subordinate ids");
    return new OtherUser(way.orElseThrow());
  }

  /** Sends a text, and gives what comes back until the end or {@code last}. */
  String ask(int port, String text, String last) {
    String listen =
        "while [[ $all != *\"$1\" ]] && IFS= read -rN1 c; do all+=$c; done <&3; printf %s \"$all\"";
    return bash.args(CONNECT + listen, port, last).run(text).orFail().stdout();
  }

  void writeAndClose(int port, String text) {
    bash.args(CONNECT, port).run(text).orFail();
  }
}
