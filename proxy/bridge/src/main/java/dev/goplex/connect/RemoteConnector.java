package dev.goplex.connect;

import dev.goplex.state.StateFolder;
import dev.goplex.state.StatePruner;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.Frame;
import dev.goplex.wire.Handshake;
import dev.goplex.wire.HostPort;
import dev.goplex.wire.KeepAlive;
import dev.goplex.wire.Preface;
import dev.goplex.wire.RemotePreface;
import dev.goplex.workspace.RealPaths;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketOption;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Attaches to a daemon on another machine. The messages of its exceptions are fit for users. */
public final class RemoteConnector {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final int CONNECT_MILLIS = 5000;
  private static final int HANDSHAKE_MILLIS = 10_000;

  /** The server has not answered, but may yet. */
  public static final class Unreachable extends IOException {
    Unreachable(String message) {
      super(message);
    }
  }

  private final Map<String, String> environment;
  private final HostPort server;
  private final @Nullable String fingerprint;
  private final String token;
  private final List<RemotePreface.Mapping> mappings;
  private final Mirror mirror;

  public RemoteConnector(
      Map<String, String> environment,
      HostPort server,
      @Nullable String fingerprint,
      String token,
      List<RemotePreface.Mapping> mappings) {
    this.environment = environment;
    this.server = server;
    this.fingerprint = fingerprint;
    this.token = token;
    this.mappings = mappings;
    String name = server.host().replace(':', '-') + "_" + server.port();
    mirror = new Mirror(RealPaths.of(StateFolder.of(environment).mirrors().resolve(name)));
    // Daemons normally prune old state, but a machine that only has remote clients runs no daemon.
    mirror.markUsed();
    new StatePruner(StateFolder.of(environment), System.currentTimeMillis()).pruneIfDue(null);
  }

  public HostPort server() {
    return server;
  }

  public String token() {
    return token;
  }

  public Mirror mirror() {
    return mirror;
  }

  /** Attaches a client that works in a folder of this machine. */
  public Attachment attach(String protocol, Path folder) throws IOException {
    long begun = System.nanoTime();
    for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
      try {
        return Attachment.greet(dial(), server.port(), preface(protocol, folder), false);
      } catch (Attachment.Refused refused) {
        throw refused;
      } catch (IOException failed) {
        if (System.nanoTime() - begun > PATIENCE_NANOS) {
          throw new Unreachable(
              "no goplex answers at "
                  + server
                  + " ("
                  + explain(failed)
                  + "); check the network, and that \"goplex serve --listen\" runs there");
        }
      }
      LockSupport.parkNanos(pause);
    }
  }

  private String explain(IOException failure) {
    if (failure instanceof UnknownHostException) {
      return "the host is unknown";
    }
    return failure.getMessage() == null ? "it hung up" : failure.getMessage();
  }

  private Frame preface(String protocol, Path folder) {
    Preface local = Preface.of(protocol, folder, environment);
    Map<String, String> variables = new TreeMap<>(local.build().variables());
    variables.keySet().retainAll(RemotePreface.PORTABLE);
    Preface portable =
        new Preface(protocol, folder, new BuildEnvironment(null, variables), local.options());
    return new Frame(
        Frame.Type.REMOTE_PREFACE,
        Frame.NO_TICKET,
        new RemotePreface(portable, mappings, mirror.root()).encode());
  }

  private DaemonLink dial() throws IOException {
    InetAddress address = InetAddress.getByName(server.host());
    if (fingerprint != null || !address.isLoopbackAddress()) {
      return dial(address, false);
    }
    try {
      return dial(address, true);
    } catch (EOFException hungUp) {
      // A server with TLS does that, and so does a tunnel whose far end is not up yet.
      try {
        return dial(address, false);
      } catch (Attachment.Refused refused) {
        throw refused;
      } catch (IOException noTls) {
        throw hungUp;
      }
    }
  }

  private DaemonLink dial(InetAddress address, boolean plain) throws IOException {
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      for (Map.Entry<SocketOption<Integer>, Integer> option : KeepAlive.OPTIONS.entrySet()) {
        if (socket.supportedOptions().contains(option.getKey())) {
          socket.setOption(option.getKey(), option.getValue());
        }
      }
      socket.setSoTimeout(HANDSHAKE_MILLIS);
      socket.connect(new InetSocketAddress(address, server.port()), CONNECT_MILLIS);
      return plain
          ? DaemonLink.over(socket, socket, token, server.port())
          : DaemonLink.over(
              socket, Tls.secure(socket, server, fingerprint), token, Handshake.ANY_PORT);
    } catch (DaemonLink.Unproven mismatch) {
      socket.close();
      throw new Attachment.Refused(
          "the token is not that of the server at "
              + server
              + "; \"goplex url --token\" prints it there"
              + (plain ? ". A tunnel must have the same port number at both ends" : ""));
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }
}
