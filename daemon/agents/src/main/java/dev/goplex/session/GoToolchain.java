package dev.goplex.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.rpc.Json;
import dev.goplex.toolchain.Executables;
import dev.goplex.wire.Limits;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Runs the Go toolchain's programs for one call, in one session's build. None writes into the tree.
 * It blocks.
 */
@Internal
public final class GoToolchain {
  /**
   * What a run of the go command gave.
   *
   * @param text its JSON, if that was asked for
   * @param errors its error output if it failed; else empty
   */
  public record Output(String text, String errors) {}

  private interface InFolder<T> {
    T run(GoCommand go, Path scratch) throws IOException;
  }

  private final CallSessions sessions;
  private final SessionKey key;

  public GoToolchain(CallSessions sessions, SessionKey key) {
    this.sessions = sessions;
    this.key = key;
  }

  /**
   * Runs {@code go VERB} with the session's build flags, on the call's version of the tree with a
   * spelled overlay on top.
   */
  public Output run(String verb, List<String> arguments, Overlay overlay) {
    Overlay shown = overlay.over(sessions.snapshot.pinned().spelledIn(key.workspace()));
    return inScratchFolder(
        (go, scratch) -> {
          List<String> command = new ArrayList<>(List.of(verb, "-buildvcs=false"));
          command.addAll(key.buildFlags());
          Map<String, String> replacements = write(shown, scratch);
          if (!replacements.isEmpty()) {
            command.add(
                "-overlay="
                    + Files.write(
                        scratch.resolve("overlay.json"),
                        Json.bytes(Json.object("Replace", replacements))));
          }
          command.addAll(arguments);
          ByteArrayOutputStream text = new ByteArrayOutputStream();
          String errors =
              go.go(
                      command,
                      output -> {
                        text.write(output.readNBytes(Limits.MESSAGE_BYTES));
                        output.transferTo(OutputStream.nullOutputStream());
                      })
                  .errorOutput();
          OverlayCopies copies =
              new OverlayCopies(
                  String.valueOf(scratch.getFileName()), File.separatorChar, replacements);
          return new Output(
              copies.withTrueNamesInJson(text.toString(UTF_8)), copies.withTrueNames(errors));
        });
  }

  /** The texts as gofmt writes them. One that does not parse stays as it is. */
  public List<String> format(List<String> texts) {
    return texts.isEmpty()
        ? texts
        : inScratchFolder(
            (go, scratch) -> {
              for (int i = 0; i < texts.size(); i++) {
                Files.writeString(scratch.resolve(i + ".go"), texts.get(i));
              }
              ByteArrayOutputStream root = new ByteArrayOutputStream();
              go.go(List.of("env", "GOROOT"), output -> output.transferTo(root));
              Path gofmt = Executables.in(root.toString(UTF_8).strip() + "/bin", "gofmt");
              if (gofmt == null) {
                throw new Failure(
                    "the Go toolchain at "
                        + root.toString(UTF_8).strip()
                        + " has no bin/gofmt, which edits need");
              }
              go.run(
                  List.of(gofmt.toString(), "-w", scratch.toString()),
                  new byte[0],
                  output -> output.transferTo(OutputStream.nullOutputStream()));
              List<String> formatted = new ArrayList<>();
              for (int i = 0; i < texts.size(); i++) {
                formatted.add(Files.readString(scratch.resolve(i + ".go")));
              }
              return formatted;
            });
  }

  private <T> T inScratchFolder(InFolder<T> work) {
    Path parent = sessions.scratchFolder();
    return sessions.withGoCommand(
        key,
        go -> {
          try (ScratchFolder scratch = new ScratchFolder(parent)) {
            return work.run(go, scratch.path);
          }
        });
  }

  private static Map<String, String> write(Overlay overlay, Path scratch) throws IOException {
    Map<String, String> replacements = new TreeMap<>();
    overlay
        .copies()
        .forEach((file, source) -> replacements.put(file.toString(), source.toString()));
    for (Map.Entry<Path, Optional<String>> file : overlay.texts().entrySet()) {
      Path copy = scratch.resolve(replacements.size() + "-" + file.getKey().getFileName());
      replacements.put(
          file.getKey().toString(),
          file.getValue().isEmpty()
              ? ""
              : Files.writeString(copy, file.getValue().get()).toString());
    }
    return replacements;
  }
}
