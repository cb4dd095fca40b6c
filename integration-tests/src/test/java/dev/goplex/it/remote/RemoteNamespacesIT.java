package dev.goplex.it.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.fixtures.Invitation;
import dev.goplex.fixtures.RemoteScenario;
import dev.goplex.harness.Child;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** {@link RemoteScenario} between two network namespaces, which are joined by a veth pair. */
@EndToEnd
@EnabledOnOs(value = OS.LINUX, disabledReason = "only Linux has network namespaces")
class RemoteNamespacesIT {
  @Test
  void laptopWorksOnTheServerThroughACutLink(Sandbox server, GoModule go) {
    Path ip = Outside.program("ip", "iproute2");
    Command.Result trial =
        server.command("unshare", "--net", ip, "link", "add", "type", "veth").run();
    assumeTrue(
        trial.exitCode() == 0, "cannot make a namespace with a veth pair: " + trial.stderr());

    Namespace near = new Namespace(server, ip);
    Namespace far = new Namespace(server, ip);
    near.ip("link add name near type veth peer name far netns " + far.pid);
    near.ip("address add 192.0.2.1/24 dev near");
    near.ip("link set near up");
    far.ip("address add 192.0.2.2/24 dev far");
    far.ip("link set far up");
    far.ip("link set lo up");

    Child daemon = far.enter(server.goplex("serve", "--listen", "192.0.2.2:7443").in(go)).start();
    try (Sandbox laptop = new Sandbox()) {
      Site site = new Site(server, go, Invitation.of(daemon), near, far);
      new RemoteScenario(site, laptop).run();
      assertThat(server.logs() + daemon.stderr()).doesNotContain(site.token());
    } finally {
      // The sandbox could not reach it, to ask it to stop.
      daemon.process().toHandle().destroy();
      daemon.awaitExit();
    }
  }

  /** It has no name, and goes with its links when the sandbox ends the process that holds it. */
  private static final class Namespace {
    private final Sandbox sandbox;
    private final Path ip;
    private final long pid;

    Namespace(Sandbox sandbox, Path ip) {
      this.sandbox = sandbox;
      this.ip = ip;
      Child holder =
          sandbox.command("unshare", "--net", "sh", "-c", "echo made >&2; exec cat").start();
      Patience.await("a namespace").until(() -> holder.stderr().contains("made"));
      pid = holder.process().pid();
    }

    Command enter(Command command) {
      return command.through(
          Outside.program("nsenter", "util-linux").toString(), "--net", "--target=" + pid);
    }

    void ip(String words) {
      enter(sandbox.command(ip).args((Object[]) words.split(" ", -1))).run().orFail();
    }
  }

  private record Site(
      Sandbox server, GoModule go, Invitation invitation, Namespace near, Namespace far)
      implements RemoteScenario.Site {
    @Override
    public String root() {
      return go.root().toString();
    }

    @Override
    public String token() {
      return server.read(invitation.tokenFile()).strip();
    }

    @Override
    public void write(String file, String text) {
      go.write(file, text);
    }

    @Override
    public Command onLaptop(Command command) {
      return near.enter(command);
    }

    @Override
    public void cut() {
      far.ip("link set far down");
    }

    @Override
    public void restore() {
      far.ip("link set far up");
    }
  }
}
