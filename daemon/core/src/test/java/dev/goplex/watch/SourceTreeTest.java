package dev.goplex.watch;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.loop.Log;
import dev.goplex.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each sync is summed up as its sorted files (+ new, ~ changed, - gone), then its effects. */
@ParameterizedClass
@ValueSource(strings = {"events", "scan"})
class SourceTreeTest {
  private static final String IMPORTER = "package a\nimport _ \"%s\"\n";

  private final boolean useEvents;
  private Path root;
  private FileEvents events;
  private SourceTree tree;

  SourceTreeTest(String mode) {
    useEvents = mode.equals("events");
  }

  @BeforeEach
  void crawl(@TempDir Path scratch) throws IOException {
    assumeTrue(!useEvents || OS.LINUX.isCurrentOs(), "only Linux's events are trusted");
    root = scratch.toRealPath().resolve("m");
    write("go.mod", "module m\n");
    write("a/a.go", "package a\n");
    write("_x/x.go", "package x\n");
    events = useEvents ? new FileEvents(scratch.resolve("cookies")) : null;
    PendingEvents pendingEvents = new PendingEvents(() -> {});
    Log log = new Log(scratch.resolve("log"), false);
    tree =
        new SourceTree(
            new Workspace(root, null),
            Map.of("GOENV", "off"),
            new InodeReuseDetector(),
            () -> new FolderWatches(events, true, pendingEvents, log));
    assertThat(tree.sync().files()).isEmpty();
    assertThat(tree.facts().mode()).isEqualTo(useEvents ? WatchMode.EVENTS : WatchMode.SCAN);
  }

  @AfterEach
  void close() throws IOException {
    if (events != null) {
      events.close();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a/a.go      | package a; var X int   | ~a/a.go
          a/a.go      | package a; import "os" | ~a/a.go METADATA
          a/a.go      | package b              | ~a/a.go METADATA PACKAGES
          a/b.go      | package a              | +a/b.go METADATA
          a/b_test.go | package a_test         | +a/b_test.go METADATA
          a/b.s       | RET                    | +a/b.s METADATA LAYOUT
          b/c/c.go    | package c              | +b/c/c.go METADATA PACKAGES
          go.mod      | module n               | ~go.mod METADATA LAYOUT
          a/go.mod    | module n               | +a/go.mod -a/a.go METADATA LAYOUT
          """)
  void writeIsReportedOnce(String file, String text, String summary) throws IOException {
    write(file, text);

    assertThat(sync()).isEqualTo(summary);
    assertThat(sync()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"_x/x.go", ".git/x.go", "a/testdata/x.go", "node_modules/x.go", "a/notes.md"})
  void whatTheBuildDoesNotReadHasNoEffect(String file) throws IOException {
    write(file, "package y\n");

    assertThat(sync()).isEmpty();
  }

  @Test
  void movedFolderIsFollowed() throws IOException {
    write("a/deep/d.go", "package d\n");
    sync();

    Files.move(root.resolve("a"), root.resolve("b"));
    assertThat(sync()).contains("+b/a.go +b/deep/d.go -a/a.go -a/deep/d.go", "PACKAGES");

    write("b/deep/d.go", "package d // edited\n");
    assertThat(sync()).isEqualTo("~b/deep/d.go");
  }

  @Test
  void replacedRootIsFollowed() throws IOException {
    Files.move(root, root.resolveSibling("old"));
    write("go.mod", "module m\n");
    write("b/b.go", "package b\n");
    assertThat(sync()).contains("+b/b.go", "-a/a.go");

    write("b/b.go", "package b // edited\n");
    assertThat(sync()).isEqualTo("~b/b.go");
  }

  @Test
  void moreEventsThanTheJdkKeeps() throws IOException {
    for (int i = 0; i < 1500; i++) {
      write("a/f" + i + ".go", "package a\n");
    }

    Changes changes = tree.sync();
    assertThat(changes.files()).hasSize(1500);
    assertThat(changes.areTooMany()).isTrue();
  }

  @Test
  void skippedFolderCountsWhileItIsImported() throws IOException {
    write("a/a.go", IMPORTER.formatted("m/_x"));
    assertThat(sync()).contains("+_x/x.go");
    write("_x/x.go", "package x // edited\n");
    assertThat(sync()).isEqualTo("~_x/x.go");

    write("a/a.go", "package a\n");
    assertThat(sync()).contains("LAYOUT");
    write("_x/x.go", "package x\n");
    assertThat(sync()).isEmpty();
  }

  @Test
  void skippedFolderCountsOnceItIsNamed() throws IOException {
    tree.include(Set.of(root.resolve("_x")));
    write("_x/x.go", "package x // edited\n");

    assertThat(sync()).isEqualTo("~_x/x.go");
    assertThat(tree.isAlwaysLoaded(root.resolve("_x/x.go"))).isFalse();
    assertThat(tree.isAlwaysLoaded(root.resolve("a/a.go"))).isTrue();
  }

  @Test
  void namedFolderStaysWhileManyOrdinaryOnesAreNamed() throws IOException {
    Set<Path> ordinary = new HashSet<>();
    for (int i = 0; i < 300; i++) {
      ordinary.add(Files.createDirectory(root.resolve("p" + i)));
    }
    tree.include(Set.of(root.resolve("_x")));
    tree.include(ordinary);
    tree.include(Set.of(root.resolve("a")));

    write("_x/x.go", "package x // edited\n");

    assertThat(sync()).isEqualTo("~_x/x.go");
  }

  @Test
  void replacementIsFollowed() throws IOException {
    write("../lib/go.mod", "module lib\n");
    write("../lib/l.go", "package lib\n");
    write("go.mod", "module m\nreplace lib => ../lib\n");
    sync();
    write("../lib/l.go", "package lib // edited\n");

    assertThat(sync()).isEqualTo("~../lib/l.go");
  }

  @Test
  void targetOfALinkedFileIsFollowed() throws IOException {
    Files.createSymbolicLink(root.resolve("a/link.go"), write("../target.go", "package a\n"));
    sync();
    write("../target.go", "package a // edited\n");

    assertThat(sync()).isEqualTo("~a/link.go");
  }

  @Test
  void embedPatternMattersWhenItStartsOrStopsMatching() throws IOException {
    write("a/a.go", IMPORTER.formatted("embed") + "//go:embed testdata/*.sql\n");
    sync();

    Path asset = write("a/testdata/one.sql", "1");
    assertThat(sync()).endsWith("EMBEDS");
    write("a/testdata/one.sql", "2");
    assertThat(sync()).isEmpty();
    Files.delete(asset);
    assertThat(sync()).isEqualTo("METADATA EMBEDS");
  }

  @Test
  void editThatKeepsSizeAndTimeIsALookalike() throws IOException {
    FileTime old = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));
    assertThat(tree.facts().backdated()).isFalse();
    Files.setLastModifiedTime(write("a/a.go", "package a // 1\n"), old);
    assertThat(sync()).isEqualTo("~a/a.go UNSEEN");
    assertThat(tree.facts().backdated()).isTrue();

    Files.setLastModifiedTime(write("a/a.go", "package a // 2\n"), old);
    assertThat(sync()).isEqualTo("~a/a.go EDIT_WITH_OLD_STAMP");
  }

  private String sync() {
    Changes changes = tree.sync();
    return Stream.concat(
            changes.files().entrySet().stream()
                // A scan also names folders in which a file may have come and gone.
                .filter(file -> useEvents || !Files.isDirectory(file.getKey()))
                .map(
                    file ->
                        "+~-".charAt(file.getValue().code - 1)
                            + root.relativize(file.getKey()).toString())
                .sorted(),
            Stream.of(Changes.Effect.values()).filter(changes::has).map(Enum::name))
        .collect(joining(" "));
  }

  private Path write(String name, String text) throws IOException {
    Path file = root.resolve(name).normalize();
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
