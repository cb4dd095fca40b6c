package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Frame;
import dev.goplex.wire.PlainJson;
import dev.goplex.wire.Preface;
import java.io.IOException;
import java.util.List;

/**
 * A link whose preface the daemon has accepted.
 *
 * @param writes the names of the tools that change files
 * @param started whether this process had to start the daemon
 */
public record Attachment(DaemonLink link, int port, List<?> writes, boolean started) {
  private static final int WELCOME_MILLIS = 30_000;

  /** The daemon will not serve this client, so there is no use in trying again. */
  static final class Refused extends IOException {
    Refused(String reason) {
      super(reason);
    }
  }

  /**
   * Sends the preface and waits for the daemon's answer. The link is closed unless the answer is
   * {@code WELCOME}.
   */
  static Attachment greet(DaemonLink link, int port, Preface preface, boolean started)
      throws IOException {
    return greet(
        link, port, new Frame(Frame.Type.PREFACE, Frame.NO_TICKET, preface.encode()), started);
  }

  static Attachment greet(DaemonLink link, int port, Frame preface, boolean started)
      throws IOException {
    try {
      link.readTimeout(WELCOME_MILLIS);
      link.write(preface);
      Frame verdict = link.read();
      if (verdict.type == Frame.Type.REFUSED) {
        throw new Refused(new String(verdict.payload, UTF_8));
      }
      if (verdict.type != Frame.Type.WELCOME) {
        throw new IOException("the daemon is stopping");
      }
      link.readTimeout(0);
      List<?> writes = PlainJson.list(PlainJson.at(PlainJson.parse(verdict.payload), "writes"));
      return new Attachment(link, port, writes, started);
    } catch (IOException e) {
      link.close();
      throw e;
    }
  }
}
