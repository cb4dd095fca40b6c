package dev.goplex.it;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports on this machine. */
final class Loopback {
  static final InetAddress ADDRESS = InetAddress.getLoopbackAddress();

  private Loopback() {}

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, ADDRESS)) {
      return socket.getLocalPort();
    }
  }
}
