package dev.goplex.listen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.rpc.LspFraming;
import dev.goplex.wire.Frame;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** A stream gives the same messages and the same refusal, however it is cut into pieces. */
public final class FramingFuzz {
  private FramingFuzz() {}

  public static void check(byte[] input) {
    for (Supplier<ChannelHandler> decoder :
        List.<Supplier<ChannelHandler>>of(() -> new LspFraming(1000), FrameDecoder::new)) {
      assertThat(decode(decoder.get(), input, 3))
          .isEqualTo(decode(decoder.get(), input, input.length));
    }
  }

  private static List<String> decode(ChannelHandler decoder, byte[] input, int piece) {
    List<String> seen = new ArrayList<>();
    List<Throwable> refusals = new ArrayList<>();
    EmbeddedChannel channel =
        new EmbeddedChannel(
            decoder,
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelRead(ChannelHandlerContext context, Object message) {
                seen.add(
                    message instanceof Frame frame
                        ? Arrays.toString(frame.header()) + Arrays.toString(frame.payload)
                        : Arrays.toString((byte[]) message));
              }

              @Override
              public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                refusals.add(cause instanceof DecoderException ? cause.getCause() : cause);
              }
            });
    for (int at = 0; at < input.length && refusals.isEmpty(); at += piece) {
      channel.writeInbound(Unpooled.copiedBuffer(input, at, Math.min(piece, input.length - at)));
    }
    List<String> outcome = new ArrayList<>(seen);
    refusals.forEach(refusal -> outcome.add(refusal.getMessage()));
    channel.finishAndReleaseAll();
    assertThat(refusals).allMatch(IOException.class::isInstance);
    return outcome;
  }
}
