package dev.goplex.client;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClientsTest {
  private static final class Broken implements Conversation, Exchange {
    @Override
    public void receive(byte[] message, Exchange exchange) {
      throw new IllegalStateException("a bug");
    }

    @Override
    public void close() {}

    @Override
    public String name() {
      return "broken";
    }

    @Override
    public String protocol() {
      return "lsp";
    }

    @Override
    public void send(byte[] message) {}

    @Override
    public void reply(byte @Nullable [] message) {}
  }

  @Test
  void aMessageThatMetABugDoesNotHoldUpEveryLaterLull(@TempDir Path folder) {
    Loop loop = new Loop();
    Clients clients = new Clients(loop, new Log(folder.resolve("log"), false));
    Broken client = new Broken();

    boolean lull =
        loop.await(
            () -> {
              clients.attach(client);
              assertThatThrownBy(() -> clients.deliver(client, new byte[0], client))
                  .hasMessage("a bug");
              return completedFuture(clients.lull().isDone());
            });

    assertThat(lull).isTrue();
    loop.events().parent().shutdownGracefully(0, 0, TimeUnit.SECONDS);
  }
}
