package dev.goplex.daemon;

import dev.goplex.loop.Failure;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;

/** Tries whether a sandbox lets this process use sockets. It blocks. */
final class Sockets {
  private Sockets() {}

  /**
   * A sandbox may let a daemon listen where nobody can reach it, and that daemon would still hold
   * the project's lock.
   */
  static void checkLoopback() {
    try (ServerSocket server = new ServerSocket(0, 1, NetUtil.LOCALHOST4);
        Socket client = new Socket(Proxy.NO_PROXY)) {
      client.connect(server.getLocalSocketAddress());
    } catch (IOException e) {
      throw new Failure("no port of 127.0.0.1 can be used here (" + e.getMessage() + ")");
    }
  }

  /** Whether both kinds that gopls needs work: loopback, and Unix sockets. */
  static boolean work() {
    try (ServerSocketChannel server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(null)) {
      UnixDomainSocketAddress address = (UnixDomainSocketAddress) server.getLocalAddress();
      try (SocketChannel client = SocketChannel.open(address)) {
        checkLoopback();
        return true;
      } finally {
        Files.delete(address.getPath());
      }
    } catch (IOException | Failure | UnsupportedOperationException forbidden) {
      return false;
    }
  }
}
