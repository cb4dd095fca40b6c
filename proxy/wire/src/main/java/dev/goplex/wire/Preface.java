package dev.goplex.wire;

import dev.goplex.settings.Option;
import dev.goplex.toolchain.BuildEnvironment;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a bridge tells the daemon about its client.
 *
 * @param protocol {@code mcp} or {@code lsp}
 * @param folder the real folder that the client works from
 * @param options the client's {@code GOPLEX_*} variables
 * @param environment all variables of a local editor, for the programs that it has gopls run; else
 *     empty
 */
public record Preface(
    String protocol,
    Path folder,
    BuildEnvironment build,
    Map<String, String> options,
    Map<String, String> environment) {
  /**
   * In a new daemon's environment, the encoded preface of the agent that starts it, so that its
   * workspace loads while the daemon starts. It is internal.
   */
  public static final String FIRST_CLIENT = "GOPLEX_FIRST_CLIENT";

  public Preface(
      String protocol, Path folder, BuildEnvironment build, Map<String, String> options) {
    this(protocol, folder, build, options, Map.of());
  }

  public static Preface of(String protocol, Path folder, Map<String, String> environment) {
    Map<String, String> options = new TreeMap<>();
    for (Option option : Option.values()) {
      String value = environment.get(option.variable());
      if (value != null) {
        options.put(option.variable(), value);
      }
    }
    return new Preface(protocol, folder, BuildEnvironment.of(environment), options);
  }

  /** The same with the client's whole environment. */
  public Preface with(Map<String, String> all) {
    return new Preface(protocol, folder, build, options, all);
  }

  public byte[] encode() {
    Path go = build.go();
    Map<String, Object> json =
        PlainJson.of(
            "protocol",
            protocol,
            "folder",
            folder.toString(),
            "go",
            go == null ? "" : go.toString(),
            "env",
            build.variables(),
            "options",
            options);
    if (!environment.isEmpty()) {
      json.put("environment", environment);
    }
    return PlainJson.bytes(json);
  }

  public static Preface decode(byte[] bytes) throws IOException {
    Map<String, Object> json = PlainJson.object(PlainJson.parse(bytes));
    String go = PlainJson.text(json.get("go"));
    try {
      return new Preface(
          PlainJson.text(json.get("protocol")),
          Path.of(PlainJson.text(json.get("folder"))),
          new BuildEnvironment(go.isEmpty() ? null : Path.of(go), strings(json.get("env"))),
          strings(json.get("options")),
          strings(json.get("environment")));
    } catch (InvalidPathException e) {
      throw new IOException("the preface names an impossible path: " + e.getMessage(), e);
    }
  }

  private static Map<String, String> strings(@Nullable Object json) {
    Map<String, String> strings = new TreeMap<>();
    for (Map.Entry<String, Object> entry : PlainJson.object(json).entrySet()) {
      strings.put(entry.getKey(), PlainJson.text(entry.getValue()));
    }
    return strings;
  }
}
