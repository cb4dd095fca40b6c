package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.util.Random;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandshakeTest {
  /** A key longer than SHA-256's block of 64 bytes is hashed first. */
  @ParameterizedTest
  @ValueSource(ints = {1, 43, 64, 65, 200})
  void proofsAreHmacsOfRolePortAndBothNonces(int tokenLength) throws GeneralSecurityException {
    String token = "0123456789".repeat(20).substring(0, tokenLength);
    Random random = new Random(tokenLength);
    byte[] bridge = new byte[Handshake.BYTES];
    byte[] daemon = new byte[Handshake.BYTES];
    random.nextBytes(bridge);
    random.nextBytes(daemon);
    Handshake handshake = new Handshake(token, 20001, bridge, daemon);

    assertThat(handshake.daemonProof()).isEqualTo(hmac(token, "daemon 20001 ", bridge, daemon));
    assertThat(handshake.bridgeProof()).isEqualTo(hmac(token, "bridge 20001 ", bridge, daemon));
  }

  @Test
  void noncesDiffer() {
    assertThat(Handshake.nonce()).hasSize(Handshake.BYTES).isNotEqualTo(Handshake.nonce());
  }

  private static byte[] hmac(String token, String prefix, byte[] first, byte[] second)
      throws GeneralSecurityException {
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(token.getBytes(UTF_8), "HmacSHA256"));
    mac.update(prefix.getBytes(UTF_8));
    mac.update(first);
    return mac.doFinal(second);
  }
}
