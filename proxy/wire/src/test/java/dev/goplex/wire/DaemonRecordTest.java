package dev.goplex.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DaemonRecordTest {
  private static final String VALID = "{\"format\":1,\"pid\":7,\"port\":80,\"token\":\"t\"}";

  @Test
  void onlyTheOwnerSeesTheToken(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("a.record");
    DaemonRecord record = new DaemonRecord(7, 20001, "secret");
    assertThat(DaemonRecord.read(file)).isNull();

    new DaemonRecord(6, 20000, "older").publish(file);
    record.publish(file);

    assertThat(DaemonRecord.read(file)).isEqualTo(record);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(folder.toFile().list()).containsExactly("a.record");
    assertThat(record.toString()).doesNotContain("secret");
  }

  @ParameterizedTest
  @CsvSource({":1, :2", ":80, :0", ":80, :65536", ":7, :null", "token, other", "}, ''"})
  void damagedOrLaterRecordIsIgnored(String part, String damage, @TempDir Path folder)
      throws IOException {
    Path file = folder.resolve("a.record");

    assertThat(DaemonRecord.read(Files.writeString(file, VALID)))
        .isEqualTo(new DaemonRecord(7, 80, "t"));
    assertThat(DaemonRecord.read(Files.writeString(file, VALID.replace(part, damage)))).isNull();
  }
}
