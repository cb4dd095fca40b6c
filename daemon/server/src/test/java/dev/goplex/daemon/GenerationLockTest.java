package dev.goplex.daemon;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.state.DaemonFolder;
import dev.goplex.wire.DaemonRecord;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GenerationLockTest {
  @Test
  void theRecordOfACrashedGenerationIsRemoved(@TempDir Path path) throws IOException {
    DaemonFolder folder = new DaemonFolder(path);
    GenerationLock lock = requireNonNull(GenerationLock.take(folder, "new"));
    try (Socket deaf = new Socket()) {
      deaf.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      DaemonRecord record = new DaemonRecord(1, deaf.getLocalPort(), "token");
      record.publish(folder.record("old"));
      lock.publish(record);

      lock.supersedeOthers();
    }

    assertThat(folder.records()).containsExactly(folder.record("new"));
    assertThat(lock.republishIfHeld()).isTrue();
    lock.withdraw();
  }
}
