package dev.goplex.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Sandbox;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever three editors do, each gets from goplex the answers and the diagnostics of a private
 * gopls. For other or longer runs, set {@code goplex.seed}, {@code goplex.runs} and {@code
 * goplex.steps}.
 */
@EndToEnd
class EditorModelIT {
  private static final long SEED = Long.getLong("goplex.seed", 1);
  private static final int RUNS = Integer.getInteger("goplex.runs", 1);
  private static final int STEPS = Integer.getInteger("goplex.steps", 200);
  private static final int CREATED = 1;
  private static final int CHANGED = 2;
  private static final int DELETED = 3;

  private static final List<String> ABOUT_A_PLACE =
      List.of(
          "hover",
          "definition",
          "references",
          "documentHighlight",
          "prepareRename",
          "rename",
          "completion",
          "codeAction");
  private static final List<String> ABOUT_A_FILE =
      List.of("documentSymbol", "formatting", "foldingRange");

  private final Random random = new Random();
  private final RandomGo source = new RandomGo(random);
  private final List<Twins> editors = new ArrayList<>();
  private final List<String> history = new ArrayList<>();
  private final List<Runnable> unanswered = new ArrayList<>();
  private final Sandbox sandbox;
  private final GoModule go;

  EditorModelIT(Sandbox sandbox, GoModule go) {
    this.sandbox = sandbox;
    this.go = go;
  }

  static LongStream seeds() {
    return LongStream.range(SEED, SEED + RUNS);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void eachEditorIsAsIfAlone(long seed) {
    random.setSeed(seed);
    RandomGo.FILES.forEach(file -> go.write(file, source.file(file)));
    for (int i = 0; i < 3; i++) {
      editors.add(new Twins(sandbox, go));
    }
    try {
      for (int i = 0; i < STEPS; i++) {
        step(source.pick(editors));
      }
      settle();
    } catch (AssertionError | RuntimeException failure) {
      String steps = String.join("\n", history);
      System.out.printf("seed %d failed after%n%s%n%s%n", seed, steps, failure.getMessage());
      throw new AssertionError("seed " + seed + ", whose steps are on stdout", failure);
    }
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  private void step(Twins editor) {
    List<String> open = RandomGo.FILES.stream().filter(editor.documents()::isOpen).toList();
    int dice = random.nextInt(100);
    if (dice < 10 || open.isEmpty()) {
      openOrClose(editor, source.pick(RandomGo.FILES));
    } else if (dice < 15) {
      openOrClose(editor, source.pick(open));
    } else if (dice < 42) {
      edit(editor, source.pick(open));
    } else if (dice < 47) {
      save(editor, source.pick(open));
    } else if (dice < 55) {
      changeDisk(source.pick(RandomGo.FILES));
    } else if (dice < 88) {
      ask(editor, source.pick(open));
    } else {
      settle();
    }
  }

  private void openOrClose(Twins editor, String file) {
    if (editor.documents().isOpen(file)) {
      note(editor, "closes", file);
      editor.both(each -> each.close(file));
    } else {
      String text = exists(file) ? go.read(file) : source.file(file);
      int version = 1 + random.nextInt(50);
      note(editor, "opens", file, "as version", version, Json.of(text));
      editor.open(file, text, version);
    }
  }

  private void edit(Twins editor, String file) {
    if (random.nextInt(6) == 0) {
      // Going back to the text on disk makes editors' views equal again.
      String text = exists(file) && random.nextBoolean() ? go.read(file) : source.file(file);
      note(editor, "replaces", file, Json.of(text));
      editor.both(each -> each.change(file, text));
    } else {
      RandomGo.Splice splice = source.edit(file, editor.documents().text(file));
      note(editor, "edits", file, Json.of(splice));
      editor.both(each -> each.edit(file, splice.start(), splice.end(), splice.text()));
    }
  }

  private void save(Twins editor, String file) {
    write(file, editor.documents().text(file));
    note(editor, "saves", file);
    editor.both(each -> each.notify("textDocument/didSave", each.about(file)));
  }

  private void changeDisk(String file) {
    if (!exists(file)) {
      write(file, source.file(file));
    } else if (random.nextInt(3) > 0) {
      write(file, source.edit(file, go.read(file)).applyTo(go.read(file)));
    } else {
      compareAnswers();
      history.add("disk: deletes " + file);
      go.delete(file);
      editors.forEach(editor -> editor.announce(file, DELETED));
    }
  }

  private void write(String file, String text) {
    compareAnswers();
    history.add("disk: writes " + file + " " + Json.of(text));
    int type = exists(file) ? CHANGED : CREATED;
    go.saveByRename(file, text);
    editors.forEach(editor -> editor.announce(file, type));
  }

  private void ask(Twins editor, String file) {
    Editor documents = editor.documents();
    int kind = random.nextInt(10);
    String method = "textDocument/" + source.pick(kind < 7 ? ABOUT_A_PLACE : ABOUT_A_FILE);
    ObjectNode params = documents.at(file, source.somewhere(documents.text(file)));
    if (kind == 9) {
      method = "workspace/symbol";
      params = Json.object("query", "F" + random.nextInt(5));
    }
    JsonNode place = params.path("position");
    switch (method) {
      case "textDocument/rename" -> params.put("newName", "Renamed");
      case "textDocument/references" ->
          params.set("context", Json.object("includeDeclaration", true));
      case "textDocument/codeAction" ->
          params.setAll(
              Json.object(
                  "range", Json.object("start", place, "end", place),
                  "context", Json.object("diagnostics", List.of())));
      default -> {}
    }
    note(editor, "asks", method, kind == 9 ? params : file + " " + place);
    unanswered.add(editor.ask(method, params));
    // Otherwise it stays in flight while the editors go on.
    if (random.nextBoolean()) {
      compareAnswers();
    }
  }

  /** Precedes each change on disk, which a request in flight may or may not see. */
  private void compareAnswers() {
    unanswered.forEach(Runnable::run);
    unanswered.clear();
  }

  private void settle() {
    compareAnswers();
    for (Twins editor : editors) {
      note(editor, "waits for diagnostics");
      editor.awaitSameDiagnostics();
    }
  }

  private boolean exists(String file) {
    return Files.exists(go.path(file));
  }

  private void note(Twins editor, Object... words) {
    history.add(
        Stream.of(words)
            .map(Object::toString)
            .collect(joining(" ", "editor " + editors.indexOf(editor) + ": ", "")));
  }
}
