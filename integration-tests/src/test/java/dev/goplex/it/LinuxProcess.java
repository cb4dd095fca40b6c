package dev.goplex.it;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What {@code /proc} tells of a process that a test has started. */
record LinuxProcess(long pid) {
  private static final String LISTENING = "0A";

  /** What each open descriptor refers to. */
  List<String> descriptors() throws IOException {
    List<String> targets = new ArrayList<>();
    for (Path descriptor : entries("fd")) {
      try {
        targets.add(Files.readSymbolicLink(descriptor).toString());
      } catch (IOException closed) {
        // Closed since it was listed.
      }
    }
    return targets;
  }

  int threads() throws IOException {
    return entries("task").size();
  }

  long inotifyWatches() throws IOException {
    long watches = 0;
    for (Path info : entries("fdinfo")) {
      try {
        watches +=
            Files.readString(info).lines().filter(line -> line.startsWith("inotify")).count();
      } catch (IOException closed) {
        // Closed since it was listed.
      }
    }
    return watches;
  }

  List<InetSocketAddress> listeners() throws IOException {
    List<String> descriptors = descriptors();
    List<InetSocketAddress> listeners = new ArrayList<>();
    for (Path table : entries("net")) {
      if (table.endsWith("tcp") || table.endsWith("tcp6")) {
        for (String line : Files.readAllLines(table)) {
          String[] row = line.strip().split(" +", -1);
          if (row[3].equals(LISTENING) && descriptors.contains("socket:[" + row[9] + "]")) {
            listeners.add(address(row[1]));
          }
        }
      }
    }
    return listeners;
  }

  /** The kernel prints an address as 32-bit words in its own byte order. */
  private static InetSocketAddress address(String hex) throws IOException {
    int colon = hex.indexOf(':');
    ByteBuffer host = ByteBuffer.allocate(colon / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < colon; at += 8) {
      host.putInt(Integer.parseUnsignedInt(hex.substring(at, at + 8), 16));
    }
    return new InetSocketAddress(
        InetAddress.getByAddress(host.array()), Integer.parseInt(hex.substring(colon + 1), 16));
  }

  private List<Path> entries(String folder) throws IOException {
    try (Stream<Path> entries = Files.list(Path.of("/proc/" + pid, folder))) {
      return entries.toList();
    }
  }
}
