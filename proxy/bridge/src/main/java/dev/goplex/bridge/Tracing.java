package dev.goplex.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.state.StateFolder;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;

/**
 * What a bridge is asked to record.
 *
 * @param toState {@code --trace}: to a file of its own in the state folder
 * @param toLog {@code -rpc.trace}: to the log file, or stderr
 * @param remoteToken the token for a daemon on another machine; empty if there is none
 */
public record Tracing(boolean toState, boolean toLog, StateFolder state, String remoteToken) {
  private static final int MAX_MESSAGE_CHARS = 1 << 20;

  /**
   * Formats a message as one line, with tokens hidden. The bridge's own handshake is never traced,
   * but a client's message may hold a token, for example when an editor opens the token file.
   */
  String line(String direction, byte[] message) {
    String text = hide(hide(new String(message, UTF_8), remoteToken), localToken());
    StringBuilder line = new StringBuilder("[Trace - " + Instant.now() + "] " + direction + " ");
    for (int i = 0; i < Math.min(text.length(), MAX_MESSAGE_CHARS); i++) {
      char c = text.charAt(i);
      line.append(Character.isISOControl(c) ? ' ' : c);
    }
    if (text.length() > MAX_MESSAGE_CHARS) {
      line.append("... (cut; ").append(message.length).append(" bytes in all)");
    }
    return line.append('\n').toString();
  }

  /** Read each time, since it may be made or replaced while the bridge runs. */
  private String localToken() {
    try (InputStream in = new FileInputStream(state.token().toFile())) {
      return new String(in.readNBytes(4096), UTF_8).strip();
    } catch (IOException none) {
      return "";
    }
  }

  private static String hide(String text, String token) {
    return token.isEmpty() ? text : text.replace(token, "[token]");
  }
}
