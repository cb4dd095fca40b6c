package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Arrays;

/**
 * Both sides prove that they know the record's token, without sending it. Each message has a fixed
 * size:
 *
 * <ol>
 *   <li>bridge: {@link #MAGIC}, its nonce
 *   <li>daemon: its nonce, its proof
 *   <li>bridge, only if that proof holds: its proof
 * </ol>
 *
 * A proof covers the port, so a program on another port cannot pass the exchange through.
 */
public final class Handshake {
  /** Its digit is the version of the whole protocol. */
  public static final String MAGIC = "GOPLEX1\n";

  /** Takes the place of {@link #MAGIC}, at the same length, if the secret is the bearer token. */
  public static final String REMOTE_MAGIC = "GOPLXR1\n";

  /**
   * The port that a proof uses under TLS. There the certificate identifies the peer, and NAT may
   * change the real port.
   */
  public static final int ANY_PORT = 0;

  /** The size of a nonce and of a proof. */
  public static final int BYTES = 32;

  private final String token;
  private final int port;
  private final byte[] bridgeNonce;
  private final byte[] daemonNonce;

  public Handshake(String token, int port, byte[] bridgeNonce, byte[] daemonNonce) {
    this.token = token;
    this.port = port;
    this.bridgeNonce = bridgeNonce;
    this.daemonNonce = daemonNonce;
  }

  public byte[] daemonProof() {
    return proof("daemon");
  }

  public byte[] bridgeProof() {
    return proof("bridge");
  }

  /** Random bytes. Reading the device spares a bridge the classes behind SecureRandom. */
  public static byte[] nonce() {
    byte[] nonce = new byte[BYTES];
    try (DataInputStream in = new DataInputStream(new FileInputStream("/dev/urandom"))) {
      in.readFully(nonce);
    } catch (IOException noDevice) {
      new SecureRandom().nextBytes(nonce);
    }
    return nonce;
  }

  /** HMAC-SHA256 (RFC 2104). javax.crypto would load every security provider for it. */
  private byte[] proof(String role) {
    byte[] secret = token.getBytes(UTF_8);
    byte[] key =
        Arrays.copyOf(secret.length > Sha256.BLOCK ? Sha256.of(secret) : secret, Sha256.BLOCK);
    byte[] label = (role + " " + port + " ").getBytes(UTF_8);
    return Sha256.of(xor(key, 0x5c), Sha256.of(xor(key, 0x36), label, bridgeNonce, daemonNonce));
  }

  private static byte[] xor(byte[] key, int pad) {
    byte[] padded = new byte[key.length];
    for (int i = 0; i < key.length; i++) {
      padded[i] = (byte) (key[i] ^ pad);
    }
    return padded;
  }
}
