package dev.goplex.session;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
  @TempDir Path folder;
  private final Snapshot snapshot = new Snapshot();

  @Test
  void aFileKeepsTheTextOfItsFirstReadingAndALaterEditOutdatesIt() throws IOException {
    Path file = write("a.go", "one");
    assertThat(snapshot.text(file)).contains("one");
    assertThat(snapshot.outdatedBy(Set.of())).isEmpty();

    write("a.go", "two");

    assertThat(snapshot.text(file)).contains("one");
    assertThat(snapshot.outdatedBy(Set.of())).containsExactly(file);
  }

  @Test
  void anEditThatWasUndoneStillOutdatesIt() throws IOException {
    Path file = write("a.go", "one");
    assertThat(snapshot.text(file)).isPresent();

    assertThat(snapshot.outdatedBy(Set.of(file))).containsExactly(file);
  }

  @Test
  void anUnreadFileMattersOnlyOnceItUsesAWantedName() throws IOException {
    snapshot.dependOnUses(Set.of("Greet"));

    assertThat(snapshot.outdatedBy(Set.of(write("b.go", "package b // Greet")))).isEmpty();
    assertThat(snapshot.outdatedBy(Set.of(write("b.go", "package b; var _ = Greet")))).hasSize(1);
    assertThat(snapshot.outdatedBy(Set.of(write("go.mod", "module m")))).hasSize(1);
  }

  @Test
  void anAnswerThatDependsOnAllIsOutdatedByAFileThatComesOrGoes() throws IOException {
    Set<Path> changed = Set.of(write("new.go", "package a"), folder.resolve("gone.go"));
    assertThat(snapshot.outdatedBy(changed)).isEmpty();

    snapshot.dependOnAll();

    assertThat(snapshot.outdatedBy(changed)).isEqualTo(changed);
  }

  @Test
  void aHeaderDependsOnNothingBelowIt() throws IOException {
    assertThat(snapshot.header(write("a.go", "package a; var x int")).packageName()).isEqualTo("a");

    assertThat(snapshot.outdatedBy(Set.of(write("a.go", "package a; var y int")))).isEmpty();
    assertThat(snapshot.outdatedBy(Set.of(write("a.go", "//go:build e2e\npackage a")))).hasSize(1);
  }

  @Test
  void pinnedFilesKeepTheirTextAndTheirAbsence() throws IOException {
    Path present = write("a.go", "one");
    Path absent = folder.resolve("b.go");
    assertThat(snapshot.pin(Set.of(present, absent))).isTrue();

    write("a.go", "two");
    write("b.go", "new");

    assertThat(snapshot.text(present)).contains("one");
    assertThatThrownBy(() -> snapshot.require(absent, "b.go")).hasMessage("b.go is not a file");
    assertThat(snapshot.outdatedBy(Set.of())).isEmpty();
  }

  @Test
  void aWordIsFoundWhereverItStandsAndWhateverWasReadBefore() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      String text = letters(random, round % 50 == 0 ? 100_000 : random.nextInt(12));
      String word = letters(random, 1 + random.nextInt(3));

      assertThat(snapshot.passes(write(round + ".go", text), Set.of(word), text::equals))
          .as("%s in %.20s", word, text)
          .isEqualTo(text.contains(word));
    }
  }

  @Test
  void aFilePastTheLimitIsRefusedAndStaysTheSame() throws IOException {
    Path file = write("big.go", "x".repeat(Snapshot.MAX_FILE_BYTES + 1));

    assertThatThrownBy(() -> snapshot.require(file, "big.go"))
        .hasMessageContaining("limit of 16 MB");
    assertThat(snapshot.outdatedBy(Set.of())).isEmpty();
  }

  private static String letters(Random random, int count) {
    return random.ints(count, 0, 4).mapToObj(i -> "abü ".substring(i, i + 1)).collect(joining());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
