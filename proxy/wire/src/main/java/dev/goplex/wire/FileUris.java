package dev.goplex.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Converts between paths and {@code file:} URIs. */
public final class FileUris {
  private FileUris() {}

  /** Escapes as gopls does. Unlike {@link Path#toUri}, it does not touch the disk. */
  public static String of(Path path) {
    String slashed = path.toString().replace(File.separatorChar, '/');
    StringBuilder uri = new StringBuilder(slashed.startsWith("/") ? "file://" : "file:///");
    for (byte b : slashed.getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || "/-_.~$&+,:;=@".indexOf(b) >= 0)) {
        uri.append((char) b);
      } else {
        uri.append('%').append(HexFormat.of().withUpperCase().toHexDigits(b));
      }
    }
    return uri.toString();
  }

  /** The path of a URI however it is escaped; null if it names no file. */
  public static @Nullable Path toPath(String uri) {
    if (!uri.startsWith("file:/")) {
      return null;
    }
    String prefix =
        uri.startsWith("file://localhost/")
            ? "file://localhost"
            : uri.startsWith("file://") ? "file://" : "file:";
    String escaped = uri.substring(prefix.length());
    try {
      String path = URLDecoder.decode(escaped.replace("+", "%2B"), UTF_8);
      boolean drive = File.separatorChar == '\\' && path.startsWith(":", 2);
      Path found = Path.of(drive ? path.substring(1) : path).normalize();
      return found.isAbsolute() ? found : null;
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }
}
