package dev.goplex.it.remote;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.fixtures.Invitation;
import dev.goplex.fixtures.RemoteScenario;
import dev.goplex.harness.Command;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;

/**
 * {@link RemoteScenario} against {@code scripts/Dockerfile}. It downloads and builds an image, so
 * it uses only an engine that it is given, and looks for none.
 */
@EndToEnd
@EnabledIfEnvironmentVariable(
    named = "DOCKER_HOST",
    matches = ".+",
    disabledReason = "no container engine: DOCKER_HOST names none")
class RemoteContainerIT {
  private static final int PORT = 7443;

  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void laptopWorksOnTheContainerThroughACutLink(Sandbox laptop, GoModule go) throws Exception {
    assumeTrue(
        DockerClientFactory.instance().isDockerAvailable(),
        "no container engine answers at DOCKER_HOST");
    ImageFromDockerfile image =
        new ImageFromDockerfile()
            .withFileFromPath("Dockerfile", Product.checkout().resolve("scripts/Dockerfile"))
            .withFileFromPath(Product.tarball().getFileName().toString(), Product.tarball());

    try (GenericContainer<?> server = new GenericContainer<>(image)) {
      for (String file : List.of("go.mod", "a/a.go")) {
        server.withCopyToContainer(Transferable.of(go.read(file)), "/src/" + file);
      }
      server.withExposedPorts(PORT).waitingFor(Wait.forLogMessage(".*--fingerprint.*\\s", 1));
      server.start();
      Invitation printed = Invitation.in(server.getLogs());
      Invitation published =
          new Invitation(
              server.getHost() + ":" + server.getMappedPort(PORT),
              printed.fingerprint(),
              printed.tokenFile());
      String token = server.execInContainer("goplex", "url", "--token").getStdout().strip();

      new RemoteScenario(new Site(server, published, token), laptop).run();
    }
  }

  /** A paused container keeps its published port, and answers nothing. */
  private record Site(GenericContainer<?> server, Invitation invitation, String token)
      implements RemoteScenario.Site {
    @Override
    public String root() {
      return "/src";
    }

    @Override
    public void write(String file, String text) {
      server.copyFileToContainer(Transferable.of(text), "/src/" + file);
    }

    @Override
    public Command onLaptop(Command command) {
      return command;
    }

    @Override
    public void cut() {
      server.getDockerClient().pauseContainerCmd(server.getContainerId()).exec();
    }

    @Override
    public void restore() {
      server.getDockerClient().unpauseContainerCmd(server.getContainerId()).exec();
    }
  }
}
