package dev.goplex.it.editors;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.fixtures.RandomGo;
import dev.goplex.fixtures.TwinEditors;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Lsp;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.UrlAgent;
import java.net.URI;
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
  private static final int STEPS = Integer.getInteger("goplex.steps", 100);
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
  private final List<TwinEditors> editors = new ArrayList<>();
  private final List<String> history = new ArrayList<>();
  private final List<Runnable> unanswered = new ArrayList<>();
  private final Sandbox sandbox;
  private final GoModule go;
  private boolean asleep;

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
      editors.add(new TwinEditors(sandbox, go));
    }
    try {
      for (int i = 0; i < STEPS; i++) {
        step(source.pick(editors));
        if (i == STEPS / 3) {
          sleep();
        } else if (i % 70 == 45) {
          restart();
        }
      }
      settle();
      editors.get(0).ask("workspace/symbol", Json.object("query", "F")).run();
    } catch (AssertionError | RuntimeException failure) {
      String steps = String.join("\n", history);
      System.out.printf("seed %d failed after%n%s%n%s%n", seed, steps, failure.getMessage());
      throw new AssertionError(
          "seed %d, whose %d steps are on stdout: %s".formatted(seed, history.size(), failure),
          failure);
    }
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  private void step(TwinEditors editor) {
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
    } else if (dice < 78) {
      ask(editor, source.pick(open));
    } else if (dice < 87) {
      fix(editor, source.pick(open));
    } else if (dice < 91) {
      runOffer(editor, source.pick(open));
    } else if (dice < 93) {
      create(editor);
    } else {
      settle();
    }
  }

  private void openOrClose(TwinEditors editor, String file) {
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

  private void edit(TwinEditors editor, String file) {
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

  private void save(TwinEditors editor, String file) {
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

  private void ask(TwinEditors editor, String file) {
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

  /**
   * Asks for the fixes of a diagnostic right after another editor's turn, and applies the first.
   */
  private void fix(TwinEditors editor, String file) {
    settle();
    List<JsonNode> sent = editor.sentDiagnostics(file);
    if (sent.isEmpty()) {
      return;
    }
    JsonNode diagnostic = source.pick(sent);
    TwinEditors other = source.pick(editors);
    other.ask("workspace/symbol", Json.object("query", "F0")).run();
    note(editor, "fixes", file, diagnostic, "after editor", editors.indexOf(other));
    editor
        .actions(file, diagnostic.path("range"), List.of(diagnostic))
        .valueStream()
        .filter(action -> action.path("kind").asText().equals("quickfix"))
        .findFirst()
        .ifPresent(action -> carryOut(editor, action));
  }

  /**
   * Runs one of the refactorings and commands that gopls offers. Two editors go on sharing a
   * session.
   */
  private void runOffer(TwinEditors editor, String file) {
    compareAnswers();
    String text = editor.documents().text(file);
    int place = source.somewhere(text);
    List<JsonNode> offers =
        editor
            .actions(file, Lsp.range(text, place, place), List.of())
            .valueStream()
            .filter(
                action ->
                    editors.indexOf(editor) == 0
                        || action.path("kind").asText().startsWith("refactor"))
            .toList();
    if (!offers.isEmpty()) {
      JsonNode offer = source.pick(offers);
      note(editor, "runs", offer);
      carryOut(editor, offer);
    }
  }

  private void carryOut(TwinEditors editor, JsonNode action) {
    editor.apply(action.path("edit"));
    if (action.has("command")) {
      editor.run(action.get("command")).forEach(editor::apply);
    }
  }

  private void create(TwinEditors editor) {
    String file = source.pick(List.of("a", "b", "c")) + "/new" + history.size() + ".go";
    write(file, "");
    note(editor, "has created", file);
    editor.created(file);
    write(file, "package " + file.charAt(0) + "\n");
  }

  private void restart() {
    compareAnswers();
    history.add("restart");
    sandbox.goplex("restart").in(go).run().orFail();
  }

  /** Uses the dashboard's button. With a timer, gopls could fall asleep at any other step too. */
  private void sleep() {
    settle();
    history.add("sleep");
    URI page =
        URI.create(sandbox.goplex("dashboard", "--print").in(go).run().orFail().stdout().strip());
    URI button = URI.create(page + "/sleep");
    Patience.await("sleep")
        .until(
            () -> {
              UrlAgent.send("POST", button, "", "Origin", "http://" + page.getAuthority()).close();
              return sandbox.status().daemon().engines().isEmpty();
            });
    asleep = true;
  }

  /** Precedes each change on disk, which a request in flight may or may not see. */
  private void compareAnswers() {
    unanswered.forEach(Runnable::run);
    unanswered.clear();
  }

  private void settle() {
    compareAnswers();
    if (asleep) {
      // Diagnostics follow the disk again only once an editor has woken gopls.
      note(editors.get(0), "wakes gopls");
      editors.get(0).ask("workspace/symbol", Json.object("query", "F0")).run();
    }
    for (TwinEditors editor : editors) {
      note(editor, "waits for diagnostics");
      editor.awaitSameDiagnostics();
    }
  }

  private boolean exists(String file) {
    return Files.exists(go.path(file));
  }

  private void note(TwinEditors editor, Object... words) {
    asleep = false;
    history.add(
        Stream.of(words)
            .map(Object::toString)
            .collect(joining(" ", "editor " + editors.indexOf(editor) + ": ", "")));
  }
}
