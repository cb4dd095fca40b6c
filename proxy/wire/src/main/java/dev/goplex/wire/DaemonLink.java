package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A blocking connection to a daemon that has proved itself. One thread reads; any may write. */
public final class DaemonLink implements Closeable {
  private static final int SMALL_FRAME = 16 << 10;

  private static final int PIECE = 64 << 10;

  /** Null on a link to a child process, which has no time-outs. */
  private final @Nullable Socket socket;

  private final Closeable connection;
  private final DataInputStream in;
  private final OutputStream out;
  private volatile boolean writing;
  private volatile long pieceBegun;

  /** The peer does not know the secret. */
  public static final class Unproven extends IOException {
    Unproven(int port) {
      super("the program on port " + port + " is not this user's goplex");
    }
  }

  private DaemonLink(Socket socket, Socket carrier) throws IOException {
    this(socket, socket, carrier.getInputStream(), carrier.getOutputStream());
  }

  private DaemonLink(
      @Nullable Socket socket, Closeable connection, InputStream in, OutputStream out) {
    this.socket = socket;
    this.connection = connection;
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = out;
  }

  /**
   * The link to a daemon that serves only its standard streams. Closing it asks that daemon to
   * stop.
   */
  public static DaemonLink toChild(Process daemon) {
    return new DaemonLink(
        null, daemon.toHandle()::destroy, daemon.getInputStream(), daemon.getOutputStream());
  }

  /**
   * Shakes hands by the bearer token.
   *
   * @param socket the TCP connection. It is what gets closed, since closing TLS waits for a writer
   * @param carrier the same, or TLS on top of it
   */
  public static DaemonLink over(Socket socket, Socket carrier, String token, int port)
      throws IOException {
    DaemonLink link = new DaemonLink(socket, carrier);
    link.shakeHands(Handshake.REMOTE_MAGIC, token, port);
    return link;
  }

  /** Connects and shakes hands. Reads keep the time-out until {@link #readTimeout} changes it. */
  public static DaemonLink open(DaemonRecord record, int timeoutMillis) throws IOException {
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(timeoutMillis);
      socket.connect(
          new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), record.port()),
          timeoutMillis);
      DaemonLink link = new DaemonLink(socket, socket);
      link.shakeHands(Handshake.MAGIC, record.token(), record.port());
      return link;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private void shakeHands(String magic, String token, int port) throws IOException {
    byte[] nonce = Handshake.nonce();
    out.write(join(magic.getBytes(UTF_8), nonce));
    Handshake handshake = new Handshake(token, port, nonce, read(Handshake.BYTES));
    if (!MessageDigest.isEqual(handshake.daemonProof(), read(Handshake.BYTES))) {
      throw new Unproven(port);
    }
    out.write(handshake.bridgeProof());
  }

  /** Sets how long a read may wait; 0 is for ever. */
  public void readTimeout(int millis) throws IOException {
    if (socket != null) {
      socket.setSoTimeout(millis);
    }
  }

  /**
   * Waits for the start of a frame, or the end of the stream; false if the time-out passes first.
   */
  public boolean awaitFrame() throws IOException {
    try {
      in.mark(1);
      in.read();
      in.reset();
      return true;
    } catch (SocketTimeoutException silent) {
      return false;
    }
  }

  public Frame read() throws IOException {
    ByteBuffer header = ByteBuffer.wrap(read(Frame.HEADER_BYTES));
    return new Frame(Frame.type(header.get()), header.getInt(), read(header.getInt()));
  }

  private byte[] read(int length) throws IOException {
    if (length < 0) {
      throw new IOException("the daemon sent a frame of negative length");
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return bytes;
  }

  public synchronized void write(Frame frame) throws IOException {
    try {
      if (frame.payload.length <= SMALL_FRAME) {
        write(join(frame.header(), frame.payload));
      } else {
        write(frame.header());
        write(frame.payload);
      }
    } finally {
      writing = false;
    }
  }

  /**
   * Writes in pieces, so that a slow connection can be told from one whose peer has stopped
   * reading.
   */
  private void write(byte[] bytes) throws IOException {
    for (int at = 0; at < bytes.length; at += PIECE) {
      pieceBegun = System.nanoTime();
      writing = true;
      out.write(bytes, at, Math.min(PIECE, bytes.length - at));
      out.flush();
    }
  }

  /** For how many nanoseconds a write has made no progress; negative if none is under way. */
  public long stalledNanos() {
    return writing ? System.nanoTime() - pieceBegun : -1;
  }

  /** Sends a command such as {@code status}, and returns the daemon's JSON answer. */
  public byte[] control(String command) throws IOException {
    write(new Frame(Frame.Type.CONTROL, 1, PlainJson.bytes(PlainJson.of("command", command))));
    while (true) {
      Frame frame = read();
      if (frame.type == Frame.Type.REPLY) {
        return frame.payload;
      }
    }
  }

  @Override
  public void close() throws IOException {
    connection.close();
  }

  private static byte[] join(byte[] first, byte[] second) {
    byte[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
