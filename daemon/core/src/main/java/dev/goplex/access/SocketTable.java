package dev.goplex.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.platform.Platform;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The Linux kernel's table of TCP sockets, with the user who owns each. Reading it blocks for some
 * milliseconds.
 */
public final class SocketTable {
  private static final String ESTABLISHED = "01";

  /** An established socket that some process holds open. */
  record Row(InetSocketAddress local, InetSocketAddress remote, long uid) {}

  private final List<Row> rows;
  private final long ownUid;

  SocketTable(List<String> lines, long ownUid) throws IOException {
    this.ownUid = ownUid;
    rows = new ArrayList<>();
    for (String line : lines) {
      String[] fields = line.trim().split(" +", -1);
      // A socket that its process has closed has no inode, and is listed under uid 0.
      if (fields.length > 9 && fields[3].equals(ESTABLISHED) && !fields[9].equals("0")) {
        rows.add(new Row(address(fields[1]), address(fields[2]), Long.parseLong(fields[7])));
      }
    }
  }

  /** The table now; empty where the system has none. */
  public static SocketTable read() throws IOException {
    List<String> lines = new ArrayList<>();
    // The JDK's own IPv4 connections are listed in tcp6.
    for (String name : List.of("net/tcp", "net/tcp6")) {
      Path table = Platform.current().proc(name);
      if (table != null) {
        lines.addAll(Files.readAllLines(table, ISO_8859_1));
      }
    }
    Path self = Platform.current().proc("self");
    long uid =
        self == null ? -1 : Integer.toUnsignedLong((int) Files.getAttribute(self, "unix:uid"));
    return new SocketTable(lines, uid);
  }

  /** Whether this user holds the socket at {@code peer} that is connected to {@code server}. */
  public boolean isOwner(InetSocketAddress peer, InetSocketAddress server) {
    return rows.stream()
        .anyMatch(row -> row.local.equals(peer) && row.remote.equals(server) && row.uid == ownUid);
  }

  /**
   * Whether the table has the socket at {@code peer} that is connected to {@code server}, whoever
   * owns it.
   */
  boolean hasConnection(InetSocketAddress peer, InetSocketAddress server) {
    return rows.stream().anyMatch(row -> row.local.equals(peer) && row.remote.equals(server));
  }

  /** Whether another user has a connection to this address. */
  public boolean hasStrangerAt(InetSocketAddress server) {
    return rows.stream().anyMatch(row -> row.remote.equals(server) && row.uid != ownUid);
  }

  /** The kernel prints an address as 32-bit words in the machine's byte order. */
  private static InetSocketAddress address(String field) throws IOException {
    int colon = field.indexOf(':');
    ByteBuffer bytes = ByteBuffer.allocate(colon / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < colon; at += 8) {
      bytes.putInt(Integer.parseUnsignedInt(field, at, at + 8, 16));
    }
    return new InetSocketAddress(
        InetAddress.getByAddress(bytes.array()), Integer.parseInt(field.substring(colon + 1), 16));
  }
}
