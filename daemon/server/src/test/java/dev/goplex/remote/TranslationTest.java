package dev.goplex.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.client.Peer;
import dev.goplex.loop.Loop;
import dev.goplex.wire.RemotePreface.Mapping;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TranslationTest {
  private static final PathMap PATHS =
      new PathMap(
          List.of(
              new Mapping(Path.of("/me"), Path.of("/srv/m")),
              new Mapping(Path.of("/me/my lib"), Path.of("/srv/m/lib"))));

  private final Translation lsp = new LspTranslation(PATHS, Path.of("/me/mirror"));
  private final Translation mcp = new McpTranslation(PATHS);
  private final Set<Path> copies = new HashSet<>();

  @Test
  void urisAndRootPathMoveByTheLongestWholeFolder() {
    assertThat(in(lsp, "{'params':{'rootPath':'/me','a':['file:///me/my%20lib/x','file:///men']}}"))
        .isEqualTo("{'params':{'rootPath':'/srv/m','a':['file:///srv/m/lib/x','file:///men']}}");
    assertThat(
            out(lsp, "{'result':{'changes':{'file:///srv/m/a':[]},'target':'file:///srv/m/a#L3'}}"))
        .isEqualTo("{'result':{'changes':{'file:///me/a':[]},'target':'file:///me/a#L3'}}");
    assertThat(copies).isEmpty();
  }

  @Test
  void linksInAHoverMoveAndItsCodeStays() {
    assertThat(
            out(
                lsp,
                "{'result':{'contents':{'value':'file:///srv/m/a [T](file:///srv/m/a.go#3,6) [U](file:///go/u.go)'}}}"))
        .contains("'file:///srv/m/a [T](file:///me/a.go#3,6) [U](file:///me/mirror/go/u.go)'");
    assertThat(copies).containsOnly(Path.of("/go/u.go"));
  }

  @Test
  void documentTextStays() {
    String change = "{'params':{'contentChanges':[{'text':'file:///me/a'}]}}";
    String edit = "{'result':[{'newText':'file:///srv/m/a','insertText':'file:///go/a'}]}";

    assertThat(in(lsp, change)).isEqualTo(change);
    assertThat(out(lsp, edit)).isEqualTo(edit);
  }

  @Test
  void serverOnlyFilesAreCopiedOnlyWhereTheEditorIsLedToThem() {
    String diagnostics =
        "{'method':'textDocument/publishDiagnostics','params':{'uri':'file:///go/a'}}";
    assertThat(out(lsp, diagnostics)).isEqualTo(diagnostics);
    assertThat(copies).isEmpty();

    assertThat(out(lsp, "{'result':{'uri':'file:///go/a'}}")).contains("file:///me/mirror/go/a");
    assertThat(out(lsp, "{'method':'window/showDocument','params':{'uri':'file:///go/b'}}"))
        .contains("file:///me/mirror/go/b");
    assertThat(copies).containsOnly(Path.of("/go/a"), Path.of("/go/b"));

    assertThat(in(lsp, "{'uri':'file:///me/mirror/go/a'}")).isEqualTo("{'uri':'file:///go/a'}");
    assertThat(out(lsp, diagnostics)).contains("file:///me/mirror/go/a");
  }

  @Test
  void anUnmappedFileOfTheEditorKeepsItsName() {
    in(lsp, "{'uri':'file:///tmp/x.go'}");

    assertThat(out(lsp, "{'result':['file:///tmp/x.go']}"))
        .isEqualTo("{'result':['file:///tmp/x.go']}");
    assertThat(copies).isEmpty();
  }

  @Test
  void aListInAStringAndPackageFoldersMove() {
    assertThat(
            in(
                mcp,
                "{'params':{'arguments':{'files':'[\\'/me/a\\']','packagePaths':['/me/p','io']}}}"))
        .isEqualTo(
            "{'params':{'arguments':{'files':'[\\'/srv/m/a\\']','packagePaths':['/srv/m/p','io']}}}");
    assertThat(in(mcp, "{'params':{'arguments':{'file':'[id].go'}}}")).contains("'[id].go'");
  }

  @Test
  void onlyPathArgumentsMove() {
    assertThat(in(mcp, "[{'params':{'arguments':{'files':['/me/a','b'],'query':'/me/a'}}}]"))
        .isEqualTo("[{'params':{'arguments':{'files':['/srv/m/a','b'],'query':'/me/a'}}}]");
    assertThat(in(mcp, "{'broken")).isEqualTo("{'broken");
    assertThat(out(mcp, "{'error':{'message':'no /srv/m/a'}}")).contains("no /me/a");
  }

  @Test
  void answersChangeOutsideSourceText() {
    String answer =
        """
        The `DIR` directory, DIR/a.go and file://DIR/b.go are in DIR.
        Not /srv/m2, /srv/m.old, /x/srv/m or ex.test/srv/m.
        The reference is located on line 3, which has content `x := "/srv/m/a"`
        1:2-1:9: [Error] cannot use "\\" /srv/m/a" as int, see DIR/a.go:1
        ```go
        const P = "/srv/m"
        ```
        --- DIR/a.go
        +++ DIR/a.go
        @@ -1,2 +1,2 @@
         ```
        --- /srv/m/a.go
        +++ /srv/m/b.go
        --- DIR/b.go
        +++ DIR/b.go
        @@ -1 +1 @@
        -/srv/m
        \\ No newline at end of file
        +/srv/m/c

        File `DIR/c.go` has the following diagnostics:
        """;

    assertThat(new AnswerPaths(PATHS).toClient(answer.replace("DIR", "/srv/m")))
        .isEqualTo(answer.replace("DIR", "/me"));
  }

  @Test
  void theServersRootCanBeMapped() {
    PathMap mounted = new PathMap(List.of(new Mapping(Path.of("/mnt"), Path.of("/"))));

    assertThat(new AnswerPaths(mounted).toClient("/a/b.go, a/b, 1 / 2, https://ex.test/a"))
        .isEqualTo("/mnt/a/b.go, a/b, 1 / 2, https://ex.test/a");
  }

  @Test
  void aFileIsCopiedOnceForEachVersionAndWithinTheLimits(@TempDir Path folder) throws IOException {
    MirroredFiles copier = new MirroredFiles();
    Set<Path> files = new HashSet<>(Set.of(folder, folder.resolve("missing")));
    files.add(Files.write(folder.resolve("huge"), new byte[(8 << 20) + 1]));
    for (int i = 0; i < 201; i++) {
      files.add(Files.writeString(folder.resolve("f" + i), "old"));
    }

    assertThat(copier.read(files)).hasSize(200);
    assertThat(copier.read(files)).hasSize(1);
    Path changed = Files.writeString(folder.resolve("f0"), "newer");
    assertThat(copier.read(files)).containsExactly((changed + "\0newer").getBytes(UTF_8));
  }

  @Test
  void aCopyPrecedesItsMessageAndLaterMessagesWait(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.go"), "package a");
    List<String> seen = new ArrayList<>();
    CompletableFuture<Void> hungUp = new CompletableFuture<>();
    Peer bridge =
        new Peer() {
          @Override
          public void send(byte[] message) {
            seen.add(text(message));
          }

          @Override
          public void checkpoint(int count, Supplier<List<byte[]>> messages) {
            messages.get().forEach(this::send);
          }

          @Override
          public void hangUp() {
            hungUp.complete(null);
          }
        };
    Loop loop = new Loop();

    loop.await(
        () -> {
          new RemoteConversation(
              loop,
              lsp,
              bridge,
              bridge::send,
              peer -> {
                peer.send(json("{'result':'file://" + file + "'}"));
                peer.checkpoint(1, () -> List.of(json("{'method':'m','uri':'file:///srv/m/a'}")));
                peer.hangUp();
                return null;
              });
          return hungUp;
        });
    loop.events().shutdownGracefully();

    assertThat(seen)
        .containsExactly(
            file + "\0package a",
            "{'result':'file:///me/mirror" + file + "'}",
            "{'method':'m','uri':'file:///me/a'}");
  }

  private static String in(Translation translation, String message) {
    return text(translation.toServer(json(message)));
  }

  private String out(Translation translation, String message) {
    return text(translation.toClient(json(message), copies));
  }

  private static byte[] json(String text) {
    return text.replace('\'', '"').getBytes(UTF_8);
  }

  private static String text(byte[] json) {
    return new String(json, UTF_8).replace('"', '\'');
  }
}
