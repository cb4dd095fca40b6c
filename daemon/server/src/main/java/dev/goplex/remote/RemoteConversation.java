package dev.goplex.remote;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.client.Peer;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.MessageReader;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a conversation, and passes its messages in both directions through a {@link Translation}.
 * Outgoing messages keep their order, although one may have to wait until the files that it names
 * have been read and sent.
 */
final class RemoteConversation implements Conversation {
  private final Loop loop;
  private final Translation translation;
  private final Consumer<byte[]> sendFile;
  private final MirroredFiles copies = new MirroredFiles();
  private final Conversation inner;
  private final MessageReader reader;
  private CompletableFuture<?> lastSend = completedFuture(null);

  RemoteConversation(
      Loop loop,
      Translation translation,
      Peer peer,
      Consumer<byte[]> sendFile,
      Function<Peer, Conversation> start) {
    this.loop = loop;
    this.reader = new MessageReader(loop);
    this.translation = translation;
    this.sendFile = sendFile;
    this.inner = start.apply(new TranslatedPeer(peer));
  }

  @Override
  public void receive(byte[] message, Exchange exchange) {
    reader.inTurn(
        message,
        translation::toServer,
        translated -> inner.receive(translated.get(), new TranslatedExchange(exchange)));
  }

  @Override
  public void close() {
    inner.close();
  }

  @Override
  public String name() {
    return inner.name();
  }

  @Override
  public String protocol() {
    return inner.protocol();
  }

  private void translateAndSend(byte[] message, Consumer<byte[]> sender) {
    Set<Path> needed = new LinkedHashSet<>();
    byte[] translated = translation.toClient(message, needed);
    if (!needed.isEmpty()) {
      lastSend =
          lastSend
              .thenCompose(turn -> loop.offload(() -> copies.read(needed)))
              .thenAccept(files -> files.forEach(sendFile));
    }
    inTurn(() -> sender.accept(translated));
  }

  private void inTurn(Runnable step) {
    if (lastSend.isDone() && !lastSend.isCompletedExceptionally()) {
      step.run();
    } else {
      lastSend =
          lastSend.handle(
              (done, error) -> {
                step.run();
                return true;
              });
    }
  }

  private final class TranslatedExchange implements Exchange {
    private final Exchange exchange;

    TranslatedExchange(Exchange exchange) {
      this.exchange = exchange;
    }

    @Override
    public void send(byte[] message) {
      translateAndSend(message, exchange::send);
    }

    @Override
    public void reply(byte @Nullable [] message) {
      if (message == null) {
        inTurn(() -> exchange.reply(null));
      } else {
        translateAndSend(message, exchange::reply);
      }
    }
  }

  private final class TranslatedPeer implements Peer {
    private final Peer peer;

    TranslatedPeer(Peer peer) {
      this.peer = peer;
    }

    @Override
    public void send(byte[] message) {
      translateAndSend(message, peer::send);
    }

    /**
     * A bridge replays a checkpoint's messages as if its client had sent them, so they must contain
     * the client's paths.
     */
    @Override
    public void checkpoint(int count, Supplier<List<byte[]>> messages) {
      List<byte[]> translated =
          messages.get().stream().map(each -> translation.toClient(each, new HashSet<>())).toList();
      inTurn(() -> peer.checkpoint(count, () -> translated));
    }

    @Override
    public void hangUp() {
      inTurn(peer::hangUp);
    }
  }
}
