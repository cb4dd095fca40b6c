package dev.goplex.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Sha256Test {
  @Test
  void agreesWithTheJdkAtEveryLengthAndSplit() throws NoSuchAlgorithmException {
    Random random = new Random(1);
    for (int length = 0; length <= 5 * Sha256.BLOCK; length++) {
      byte[] message = new byte[length];
      random.nextBytes(message);
      int split = random.nextInt(length + 1);

      assertThat(
              Sha256.of(Arrays.copyOf(message, split), Arrays.copyOfRange(message, split, length)))
          .as("%d bytes", length)
          .isEqualTo(MessageDigest.getInstance("SHA-256").digest(message));
    }
  }
}
