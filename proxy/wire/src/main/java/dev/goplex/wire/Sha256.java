package dev.goplex.wire;

import java.nio.ByteBuffer;

/**
 * SHA-256 (FIPS 180-4) of short messages. The JDK's comes with over a hundred classes of its
 * provider framework, which every bridge would hold in memory for one handshake.
 */
final class Sha256 {
  static final int BLOCK = 64;

  private static final int ROUNDS = 64;
  private static final int[] INITIAL = new int[8];
  private static final int[] CONSTANTS = new int[ROUNDS];

  // The standard defines both by the roots of the first primes.
  static {
    int found = 0;
    for (int number = 2; found < ROUNDS; number++) {
      if (isPrime(number)) {
        if (found < INITIAL.length) {
          INITIAL[found] = fraction(Math.sqrt(number));
        }
        CONSTANTS[found++] = fraction(Math.cbrt(number));
      }
    }
  }

  private Sha256() {}

  /** The digest of the parts, one after the other. */
  static byte[] of(byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    ByteBuffer padded = ByteBuffer.allocate(((length + Long.BYTES) / BLOCK + 1) * BLOCK);
    for (byte[] part : parts) {
      padded.put(part);
    }
    padded.put((byte) 0x80).putLong(padded.capacity() - Long.BYTES, length * 8L).rewind();

    int[] state = INITIAL.clone();
    while (padded.hasRemaining()) {
      compress(state, schedule(padded));
    }
    ByteBuffer digest = ByteBuffer.allocate(state.length * Integer.BYTES);
    for (int word : state) {
      digest.putInt(word);
    }
    return digest.array();
  }

  private static int[] schedule(ByteBuffer blocks) {
    int[] words = new int[ROUNDS];
    for (int i = 0; i < ROUNDS; i++) {
      words[i] =
          i < 16
              ? blocks.getInt()
              : words[i - 16]
                  + (mix(words[i - 15], 7, 18) ^ (words[i - 15] >>> 3))
                  + words[i - 7]
                  + (mix(words[i - 2], 17, 19) ^ (words[i - 2] >>> 10));
    }
    return words;
  }

  private static void compress(int[] state, int[] words) {
    // The standard's a to h.
    int[] v = state.clone();
    for (int i = 0; i < ROUNDS; i++) {
      int choice = (v[4] & v[5]) ^ (~v[4] & v[6]);
      int majority = (v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]);
      int first =
          v[7]
              + (mix(v[4], 6, 11) ^ Integer.rotateRight(v[4], 25))
              + choice
              + CONSTANTS[i]
              + words[i];
      int second = (mix(v[0], 2, 13) ^ Integer.rotateRight(v[0], 22)) + majority;
      System.arraycopy(v, 0, v, 1, v.length - 1);
      v[0] = first + second;
      v[4] += first;
    }
    for (int i = 0; i < state.length; i++) {
      state[i] += v[i];
    }
  }

  private static int mix(int word, int oneTurn, int otherTurn) {
    return Integer.rotateRight(word, oneTurn) ^ Integer.rotateRight(word, otherTurn);
  }

  /** The first 32 bits after the point. */
  private static int fraction(double root) {
    return (int) (long) (root * 0x1p32);
  }

  private static boolean isPrime(int number) {
    for (int divisor = 2; divisor * divisor <= number; divisor++) {
      if (number % divisor == 0) {
        return false;
      }
    }
    return true;
  }
}
