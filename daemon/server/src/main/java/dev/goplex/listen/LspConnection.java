package dev.goplex.listen;

import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.client.Peer;
import dev.goplex.loop.Log;
import dev.goplex.rpc.Outbox;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.LspHeaders;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An editor that speaks plain LSP on the port. */
final class LspConnection extends SimpleChannelInboundHandler<byte[]> implements Peer {
  private final Clients clients;
  private final Log log;
  private final Outbox outbox;
  private final Conversation conversation;

  private final Exchange exchange =
      new Exchange() {
        @Override
        public void send(byte[] message) {
          LspConnection.this.send(message);
        }

        @Override
        public void reply(byte @Nullable [] message) {
          if (message != null) {
            send(message);
          }
        }
      };

  LspConnection(Host host, Clients clients, Log log, Outbox outbox) {
    this.clients = clients;
    this.log = log;
    this.outbox = outbox;
    conversation = host.converseWithEditor(this);
    clients.attach(conversation);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, byte[] message) {
    clients.deliver(conversation, message, exchange);
  }

  @Override
  public void send(byte[] message) {
    outbox.send(LspHeaders.of(message), message);
  }

  @Override
  public void checkpoint(int count, Supplier<List<byte[]>> messages) {}

  @Override
  public void hangUp() {
    outbox.close();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    clients.detach(conversation);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    String reason =
        error instanceof IOException ? String.valueOf(error.getMessage()) : log.explain(error);
    log.event("dropped an editor: " + reason);
    send(JsonRpc.error(null, JsonRpc.PARSE_ERROR, reason));
    clients.detach(conversation);
    outbox.closeGently();
  }
}
