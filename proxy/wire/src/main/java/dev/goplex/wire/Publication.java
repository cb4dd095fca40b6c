package dev.goplex.wire;

import java.io.IOException;

/**
 * The file of a {@code textDocument/publishDiagnostics}, read without parsing the diagnostics.
 *
 * @param withdraws whether the list of diagnostics is empty
 */
public record Publication(String uri, boolean withdraws) {
  /**
   * A bridge's notification to a new daemon. Its {@code uris} are the files for which the editor
   * still shows an earlier daemon's diagnostics.
   */
  public static final String INHERITED = "$/goplex/inheritedDiagnostics";

  /** Reads a daemon's message, in which the URI comes before the diagnostics. */
  public static Publication of(byte[] message) throws IOException {
    JsonCursor cursor = new JsonCursor(message);
    cursor.expect('{');
    seek(cursor, true, "params");
    cursor.expect('{');
    seek(cursor, true, "uri");
    String uri = cursor.string();
    seek(cursor, false, "diagnostics");
    cursor.expect('[');
    return new Publication(uri, cursor.take(']'));
  }

  private static void seek(JsonCursor cursor, boolean atStart, String member) throws IOException {
    for (boolean first = atStart; cursor.hasMore(first, '}'); first = false) {
      String name = cursor.string();
      cursor.expect(':');
      if (name.equals(member)) {
        return;
      }
      cursor.skip();
    }
    throw new IOException("published diagnostics have no \"" + member + "\"");
  }
}
