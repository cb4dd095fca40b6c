package dev.goplex.wire;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What a bridge on another machine tells the daemon about its client.
 *
 * @param client its folder is the client's path, and it has no go
 * @param mirror the client's folder for copies of files that only the server has
 */
public record RemotePreface(Preface client, List<Mapping> mappings, Path mirror) {
  public static final int MAX_MAPPINGS = 100;

  /** The variables that choose what is built, and so mean the same on any machine. */
  public static final List<String> PORTABLE = List.of("GOFLAGS", "GOOS", "GOARCH", "CGO_ENABLED");

  /** One folder, by its absolute paths on the client and on the server. */
  public record Mapping(Path local, Path remote) {}

  public byte[] encode() {
    List<Object> pairs = new ArrayList<>();
    for (Mapping mapping : mappings) {
      pairs.add(
          PlainJson.of("local", mapping.local.toString(), "remote", mapping.remote.toString()));
    }
    return PlainJson.bytes(
        PlainJson.of("client", client.encode(), "mappings", pairs, "mirror", mirror.toString()));
  }

  public static RemotePreface decode(byte[] bytes) throws IOException {
    Map<String, Object> json = PlainJson.object(PlainJson.parse(bytes));
    List<Mapping> mappings = new ArrayList<>();
    for (Object pair : PlainJson.list(json.get("mappings"))) {
      mappings.add(new Mapping(pathAt(pair, "local"), pathAt(pair, "remote")));
    }
    // A bridge adds the real path of each local folder.
    if (mappings.size() > 2 * MAX_MAPPINGS) {
      throw new IOException("the preface has more than " + MAX_MAPPINGS + " path mappings");
    }
    return new RemotePreface(
        Preface.decode(PlainJson.bytes(PlainJson.object(json.get("client")))),
        mappings,
        pathAt(json, "mirror"));
  }

  private static Path pathAt(Object json, String name) throws IOException {
    String text = PlainJson.text(PlainJson.at(json, name));
    if (!new File(text).isAbsolute() || text.indexOf(0) >= 0) {
      throw new IOException("the preface's " + name + " is not an absolute path");
    }
    return Path.of(text).normalize();
  }
}
