package dev.goplex.listen;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.client.Clients;
import dev.goplex.client.Conversation;
import dev.goplex.client.Exchange;
import dev.goplex.client.Peer;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.Outbox;
import dev.goplex.tools.Toolbox;
import dev.goplex.wire.Frame;
import dev.goplex.wire.Preface;
import dev.goplex.wire.RemotePreface;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The frames of one bridge, or of one command, after the handshake. */
final class BridgeConnection extends SimpleChannelInboundHandler<Frame> implements Peer {
  private static final byte[] NOTHING = new byte[0];

  private final Host host;
  private final Clients clients;
  private final Log log;
  private final Outbox outbox;
  private @Nullable Preface localPreface;
  private @Nullable Conversation conversation;
  private boolean remote;

  BridgeConnection(Host host, Clients clients, Log log, Outbox outbox) {
    this.host = host;
    this.clients = clients;
    this.log = log;
    this.outbox = outbox;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) throws IOException {
    switch (frame.type) {
      case PREFACE -> greet(Preface.decode(frame.payload));
      case REMOTE_PREFACE -> greet(RemotePreface.decode(frame.payload), context.channel());
      case MESSAGE, REPLAY -> {
        if (conversation != null) {
          clients.deliver(conversation, frame.payload, new TicketExchange(frame));
        }
      }
      case CONTROL ->
          host.control(Json.parse(frame.payload).path("command").asText(), localPreface)
              .exceptionally(error -> Json.object("error", log.explain(error)))
              .thenAccept(answer -> send(Frame.Type.REPLY, frame.ticket, Json.bytes(answer)));
      case PING -> send(Frame.Type.PING, Frame.NO_TICKET, NOTHING);
      default -> throw new IOException("a bridge sent a frame of type " + frame.type);
    }
  }

  @Override
  public void send(byte[] message) {
    send(Frame.Type.MESSAGE, Frame.NO_TICKET, message);
  }

  @Override
  public void checkpoint(int count, Supplier<List<byte[]>> messages) {
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    for (byte[] message : messages.get()) {
      if (lines.size() > 0) {
        lines.write('\n');
      }
      lines.writeBytes(message);
    }
    send(Frame.Type.CHECKPOINT, count, lines.toByteArray());
  }

  @Override
  public void hangUp() {
    sayGoodbye();
  }

  boolean hasLocalClient() {
    return conversation != null && !remote;
  }

  /**
   * Tells the bridge that no unanswered request has been started, so that all can safely be sent
   * again, and closes the connection.
   */
  void sayGoodbye() {
    if (conversation != null) {
      send(Frame.Type.GOODBYE, Frame.NO_TICKET, NOTHING);
      outbox.close();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (conversation != null) {
      clients.detach(conversation);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable error) {
    log.event("dropped a bridge: " + log.explain(error));
    context.close();
  }

  private void greet(Preface preface) throws IOException {
    checkFirstPreface();
    try {
      welcome(host.converse(preface, this));
      localPreface = preface;
    } catch (Failure refusal) {
      refuse(refusal);
    }
  }

  private void greet(RemotePreface preface, Channel channel) throws IOException {
    checkFirstPreface();
    remote = true;
    host.converse(preface, this, file -> send(Frame.Type.FILE, Frame.NO_TICKET, file))
        .whenComplete(
            (started, refusal) -> {
              if (refusal != null) {
                refuse(refusal);
              } else if (channel.isActive()) {
                welcome(started);
              } else {
                started.close();
              }
            });
  }

  private void checkFirstPreface() throws IOException {
    if (conversation != null || remote) {
      throw new IOException("a bridge sent a second preface");
    }
  }

  private void welcome(Conversation started) {
    conversation = started;
    clients.attach(started);
    send(Frame.Type.WELCOME, Frame.NO_TICKET, Json.bytes(Json.object("writes", Toolbox.writers())));
  }

  /**
   * Sends the reason for a refusal, and leaves it to the bridge to close the connection. Closing
   * here with unread input could cause a TCP reset, which would lose this frame.
   */
  private void refuse(Throwable refusal) {
    send(Frame.Type.REFUSED, Frame.NO_TICKET, log.explain(refusal).getBytes(UTF_8));
  }

  private void send(Frame.Type type, int ticket, byte[] payload) {
    outbox.send(new Frame(type, ticket, payload).header(), payload);
  }

  private final class TicketExchange implements Exchange {
    private final int number;
    private final boolean replay;

    TicketExchange(Frame frame) {
      number = frame.ticket;
      replay = frame.type == Frame.Type.REPLAY;
    }

    @Override
    public void send(byte[] message) {
      if (!replay) {
        BridgeConnection.this.send(message);
      }
    }

    @Override
    public void reply(byte @Nullable [] message) {
      if (number != Frame.NO_TICKET) {
        BridgeConnection.this.send(Frame.Type.REPLY, number, message == null ? NOTHING : message);
      } else if (message != null) {
        send(message);
      }
    }
  }
}
