package dev.goplex.it.tools;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.RealModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Seeded edits of each kind in real code. Each that is offered is applied, and must leave the files
 * formatted and the module as content under {@code go vet} as it was. It runs only under {@code
 * -Dgoplex.editSweep=bbolt,fsnotify} or the like.
 */
@EndToEnd
@EnabledIfSystemProperty(named = "goplex.editSweep", matches = ".+")
class EditSweepIT {
  private static final int ROUNDS = Integer.getInteger("goplex.rounds", 25);

  /** Vet costs far more than an edit, so it judges so many edits on top of each other. */
  private static final int BATCH = Integer.getInteger("goplex.batch", 10);

  private static final List<String> SYSTEMS =
      List.of(System.getProperty("goplex.systems", "linux,darwin,windows").split(",", -1));

  /** Vet compiles all that a package imports, and needs only the types from that. */
  private static final String VET = "go vet '-gcflags=all=-N -l -dwarf=false' ./...";

  private static final Pattern DECLARATION =
      Pattern.compile(
          "(?m)^(?:func (?:\\([^)]*\\) )?|type |var |const )(\\w+)(\\((.*?)\\)(?: .*)? \\{$)?");

  private record Candidate(
      String file, int line, int column, String name, Optional<String> parameters) {
    String place() {
      return file + ":" + line + ":" + column;
    }
  }

  private final Random random = new Random(Long.getLong("goplex.seed", 1));

  static Stream<RealModule> modules() {
    return Stream.of(System.getProperty("goplex.editSweep").toUpperCase(Locale.ROOT).split(",", -1))
        .map(RealModule::valueOf);
  }

  @ParameterizedTest
  @MethodSource("modules")
  @Timeout(value = 3, unit = TimeUnit.HOURS)
  void noAppliedEditBreaksABuild(RealModule module, Sandbox sandbox) {
    GoModule go = module.copyInto(sandbox);

    Set<String> known = faults(sandbox, go);
    Agent agent = sandbox.agent(go);
    Map<String, Integer> outcomes = new TreeMap<>();
    List<String> broken = new ArrayList<>();
    List<String> batch = new ArrayList<>();

    for (int round = 0; round < 4 * ROUNDS; round++) {
      ObjectNode call = callOf(round % 4, candidates(sandbox, go));
      long begun = System.nanoTime();
      ToolResult offer = ToolResult.of(agent.request("tools/call", call));
      String outcome = "refused";
      if (offer.isError()) {
        System.out.printf(
            "refused %s%n\t%.500s%n", call.get("arguments"), offer.text().replace("\n", "\n\t"));
      } else {
        agent
            .call("go_apply", "edit", offer.text().replaceAll("(?s).*?\nedit: (\\w+).*", "$1"))
            .answer();
        outcome = "applied";
        go.commit();
        batch.add(call.get("arguments").toString());
      }
      System.out.printf("%d. %s in %.1f s%n", round, outcome, (System.nanoTime() - begun) / 1e9);
      if (batch.size() == BATCH || round == 4 * ROUNDS - 1) {
        broken.addAll(judgeAndUndo(sandbox, go, batch, known));
        batch.clear();
      }
      outcomes.merge(
          List.of("rename", "signature", "declaration", "package").get(round % 4) + " " + outcome,
          1,
          Integer::sum);
    }

    System.out.println(module + ": " + outcomes);
    assertThat(broken).isEmpty();
    assertThat(outcomes).containsKeys("rename applied", "signature applied");
  }

  /**
   * The new faults after the last commits, one for each edit, with the first edit that gives any.
   */
  private static List<String> judgeAndUndo(
      Sandbox sandbox, GoModule go, List<String> edits, Set<String> known) {
    List<String> blamed = List.of();
    int left = edits.size();
    for (; left > 0; left--) {
      String edit = edits.get(left - 1);
      List<String> added =
          faults(sandbox, go).stream()
              .filter(fault -> !known.contains(fault))
              .limit(3)
              .map(fault -> edit + ": " + fault)
              .toList();
      if (added.isEmpty()) {
        break;
      }
      blamed = added;
      go.git("reset", "-q", "--hard", "HEAD~");
    }
    go.git("reset", "-q", "--hard", "HEAD~" + left);
    blamed.forEach(fault -> System.out.println("BROKEN " + fault));
    return blamed;
  }

  private ObjectNode callOf(int kind, List<Candidate> all) {
    Candidate any = pick(all, one -> true);
    return switch (kind) {
      case 0 ->
          Agent.toolCall("go_rename", "symbol", any.place(), "new_name", any.name + "Renamed");
      case 1 -> {
        Candidate function =
            pick(
                all,
                one ->
                    one.parameters
                        .filter(list -> list.isEmpty() || list.matches("\\w+[ ,].*"))
                        .isPresent());
        String old = function.parameters.orElseThrow();
        yield random.nextBoolean() && !old.contains("ctx")
            ? Agent.toolCall(
                "go_signature",
                "symbol",
                function.place(),
                "parameters",
                "ctx context.Context, " + old)
            : Agent.toolCall(
                "go_signature",
                "symbol",
                function.place(),
                "parameters",
                "wait time.Duration, " + old,
                "arguments",
                Map.of("wait", "time.Second"));
      }
      case 2 -> {
        Candidate top = pick(all, one -> one.column < 8);
        yield Agent.toolCall(
            "go_move",
            "symbol",
            top.place(),
            "to",
            "./"
                + Path.of(top.file)
                    .resolveSibling(
                        Character.isUpperCase(top.name.charAt(0)) && random.nextInt(4) > 0
                            ? "moved"
                            : "moved.go"));
      }
      default -> {
        List<String> folders =
            all.stream()
                .filter(one -> one.file.contains("/"))
                .map(one -> Path.of(one.file).getParent().toString())
                .distinct()
                .toList();
        String folder = folders.get(random.nextInt(folders.size()));
        yield Agent.toolCall(
            "go_move",
            "symbol",
            "./" + folder,
            "to",
            "./"
                + (random.nextBoolean() || folder.endsWith("internal")
                    ? folder + (folder.endsWith("internal") ? "/../inner" : "renamed")
                    : Path.of(folder).resolveSibling("deeper/" + Path.of(folder).getFileName())));
      }
    };
  }

  private Candidate pick(List<Candidate> all, Predicate<Candidate> test) {
    List<Candidate> fitting = all.stream().filter(test).toList();
    return fitting.get(random.nextInt(fitting.size()));
  }

  private static List<Candidate> candidates(Sandbox sandbox, GoModule go) {
    return sandbox
        .command("git", "ls-files", "*.go")
        .in(go)
        .run()
        .stdout()
        .lines()
        .filter(file -> !file.matches("(.*/)?(_|testdata/).*|.*_test\\.go"))
        .flatMap(
            file -> {
              String text = go.read(file);
              return DECLARATION
                  .matcher(text)
                  .results()
                  .filter(found -> !found.group(1).matches("_|init|main"))
                  .map(
                      found ->
                          new Candidate(
                              file,
                              (int) text.substring(0, found.start(1)).lines().count(),
                              found.start(1) - found.start() + 1,
                              found.group(1),
                              Optional.ofNullable(found.group(3))
                                  .filter(list -> !list.contains("("))));
            })
        .toList();
  }

  /** What gofmt and vet say, without the paths and names that an edit may change. */
  private static Set<String> faults(Sandbox sandbox, GoModule go) {
    Stream<String> vet =
        SYSTEMS.stream()
            .flatMap(
                system ->
                    sandbox
                        .command("sh", "-c", VET + " 2>&1 || true")
                        .with("GOGC", 800)
                        .with("GOOS", system)
                        .with("CGO_ENABLED", 0)
                        .in(go)
                        .runLong()
                        .lines()
                        .filter(line -> !line.startsWith("#"))
                        .map(
                            line ->
                                system
                                    + ": "
                                    + line.replaceFirst("^\\S+:\\d+:\\d+: ", "")
                                        .replaceAll("\\S*[./]\\S*|Renamed", "")));
    return Stream.concat(
            vet,
            go.unformatted(".").lines().map(file -> "unformatted: " + Path.of(file).getFileName()))
        .collect(toSet());
  }
}
