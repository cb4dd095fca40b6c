package dev.goplex.it;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.harness.Child;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.RpcClient;
import dev.goplex.harness.Sandbox;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One client's seat in {@link ChaosIT}. It puts a new mark into its own text, asks about it, and
 * must get that mark back and no other: an older one is stale, and another seat's is crossed.
 */
abstract class ChaosClient<C extends RpcClient> {
  private static final Pattern MARK = Pattern.compile("Mark\\d+x\\d+");
  private static final Pattern NAMES_A_CRASH =
      Pattern.compile(
          "gopls was killed|gopls closed its connection|connection to the goplex daemon was lost");

  /** A request, and the only mark that its answer may hold. */
  record Question(String method, JsonNode params, String mark) {}

  /** What became of a seat's requests. Those of a killed bridge count as neither. */
  record Score(LongAdder answers, LongAdder errors) {}

  final Sandbox sandbox;
  final GoModule go;
  final Random random;
  final String folder;
  private final int seat;
  private final Score score;
  private final Set<Integer> unanswered = new HashSet<>();
  private final Set<Long> killed = ConcurrentHashMap.newKeySet();
  private @Nullable C client;
  private volatile @Nullable ProcessHandle bridge;
  private int marks;

  ChaosClient(Sandbox sandbox, GoModule go, int seat, long seed, Score score) {
    this.sandbox = sandbox;
    this.go = go;
    this.seat = seat;
    this.random = new Random(seed);
    this.score = score;
    this.folder = "seat" + seat;
  }

  /** Starts a bridge and sends it nothing. */
  abstract C launch();

  abstract Child server(C client);

  /** The method {@code initialize} takes these. */
  abstract JsonNode initializeParams();

  /** Sends what follows the answer to {@code initialize}. */
  abstract void begin(C client);

  /** Changes some text, and gives the questions to be sent at once. */
  abstract List<Question> change(C client);

  final String newMark() {
    return "Mark" + seat + "x" + ++marks;
  }

  /** Writes a new mark into the seat's package on disk. */
  final String changeDisk() {
    String mark = newMark();
    String text =
        "package %s\n\nconst Value = \"%s\"\n\nvar %2$s = Value\n".formatted(folder, mark);
    if (random.nextBoolean()) {
      go.write(folder + "/seat.go", text);
    } else {
      go.saveByRename(folder + "/seat.go", text);
    }
    return mark;
  }

  /** One change and its questions. Gives the errors among the replies, which all name a crash. */
  final List<String> round() {
    try {
      return client == null ? attach() : ask(client);
    } catch (BridgeKilled expected) {
      leave();
      return List.of("the bridge was killed");
    }
  }

  /** May be called from any thread; false if there is no bridge just now. */
  final boolean killBridge() {
    ProcessHandle victim = bridge;
    return victim != null && killed.add(victim.pid()) && victim.destroyForcibly();
  }

  /** Hangs up, and checks all that the bridge wrote to its end for a second reply. */
  final void leave() {
    C left = client;
    if (left != null) {
      bridge = null;
      client = null;
      left.close();
      for (JsonNode message : left.untaken()) {
        assertThat(message.has("method") || unanswered.remove(message.path("id").asInt()))
            .as("%s awaited the reply %s", folder, message)
            .isTrue();
      }
      unanswered.clear();
      killed.remove(server(left).process().pid());
    }
  }

  private List<String> attach() {
    C launched = launch();
    client = launched;
    bridge = server(launched).process().toHandle();
    JsonNode reply = talk(() -> take(launched, submit(launched, "initialize", initializeParams())));
    if (isError(reply)) {
      leave();
      return List.of(crashIn(reply));
    }
    talk(
        () -> {
          begin(launched);
          return launched;
        });
    return ask(launched);
  }

  private List<String> ask(C current) {
    Map<Integer, Question> asked = new LinkedHashMap<>();
    for (Question question : talk(() -> change(current))) {
      asked.put(talk(() -> submit(current, question.method(), question.params())), question);
    }
    List<String> errors = new ArrayList<>();
    asked.forEach(
        (id, question) -> {
          JsonNode reply = talk(() -> take(current, id));
          if (isError(reply)) {
            errors.add(crashIn(reply));
          } else {
            assertThat(MARK.matcher(reply.toString()).results().map(MatchResult::group).distinct())
                .as("the marks in %s, the answer to %s", reply, question)
                .containsExactly(question.mark());
            score.answers().increment();
          }
        });
    return errors;
  }

  private int submit(C current, String method, JsonNode params) {
    int id = current.submit(method, params);
    unanswered.add(id);
    return id;
  }

  private JsonNode take(C current, int id) {
    JsonNode reply = current.reply(id);
    unanswered.remove(id);
    return reply;
  }

  private static boolean isError(JsonNode reply) {
    return reply.has("error") || reply.at("/result/isError").asBoolean();
  }

  private String crashIn(JsonNode reply) {
    assertThat(reply.toString()).as("an error for " + folder).containsPattern(NAMES_A_CRASH);
    score.errors().increment();
    return reply.toString();
  }

  /** Only a bridge that the test has killed may refuse a message or owe a reply. */
  private <T> T talk(Supplier<T> step) {
    try {
      return step.get();
    } catch (AssertionError silence) {
      if (killed.contains(requireNonNull(bridge).pid())) {
        throw new BridgeKilled();
      }
      throw silence;
    }
  }

  private static final class BridgeKilled extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
