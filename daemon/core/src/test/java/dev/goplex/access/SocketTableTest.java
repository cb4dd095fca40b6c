package dev.goplex.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SocketTableTest {
  private static final InetSocketAddress SERVER =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0x4E20);

  @ParameterizedTest
  @CsvSource({
    // remote end, state, uid, inode, whether that is a stranger
    "0100007F:4E20, 01, 1001,       7, true",
    "0100007F:4E20, 01, 0,          7, true",
    "0100007F:4E20, 01, 4294967294, 7, true",
    "0100007F:4E20, 01, 1000,       7, false",
    "0100007F:4E20, 01, 0,          0, false",
    "0100007F:4E20, 06, 1001,       7, false",
    "0100007F:4E21, 01, 1001,       7, false",
    "0200007F:4E20, 01, 1001,       7, false",
    "0000000000000000FFFF00000100007F:4E20, 01, 1001, 7, true",
    "00000000000000000000000001000000:4E20, 01, 1001, 7, false",
  })
  void strangerIsAnotherUsersOpenConnectionToTheServer(
      String remote, String state, String uid, String inode, boolean stranger) throws IOException {
    assumeTrue(
        ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN), "the rows are little-endian");
    List<String> lines =
        List.of(
            "  sl  local_address rem_address   st tx_queue rx_queue tr tm->when retrnsmt   uid  timeout inode",
            "   0: 0100007F:9C40 %s %s 00000000:00000000 00:00000000 00000000  %s        0 %s 1 0 20 4"
                .formatted(remote, state, uid, inode));

    assertThat(new SocketTable(lines, 1000).hasStrangerAt(SERVER)).isEqualTo(stranger);
  }
}
