package dev.goplex.wire;

import java.net.SocketOption;
import java.util.Map;
import jdk.net.ExtendedSocketOptions;

/** Makes each end of a remote link notice, within 90 idle seconds, that the other has gone. */
public final class KeepAlive {
  /** Not every system has them. */
  public static final Map<SocketOption<Integer>, Integer> OPTIONS =
      Map.of(
          ExtendedSocketOptions.TCP_KEEPIDLE, 30,
          ExtendedSocketOptions.TCP_KEEPINTERVAL, 10,
          ExtendedSocketOptions.TCP_KEEPCOUNT, 6);

  private KeepAlive() {}
}
