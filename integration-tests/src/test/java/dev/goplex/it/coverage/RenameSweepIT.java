package dev.goplex.it.coverage;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.Declared;
import dev.goplex.fixtures.TypeChecker;
import dev.goplex.harness.Agent;
import dev.goplex.harness.Downloads;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.OfferedRename;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.ToolResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Seeded renames in real code: none that goplex offers may break a module, on any system. It runs
 * only under {@code -Dgoplex.sweep=fsnotify} or {@code otel}.
 */
@EndToEnd
@EnabledIfSystemProperty(named = "goplex.sweep", matches = "fsnotify|otel")
class RenameSweepIT {
  private static final long SEED = Long.getLong("goplex.seed", 1);
  private static final int RENAMES = Integer.getInteger("goplex.rounds", 50);
  private static final int ERRORS_SHOWN = 3;

  /** The first build is Linux. Together the builds take in every file. */
  private record Repository(
      String module, String version, List<String> folders, List<String> builds) {}

  private static final List<String> SYSTEMS =
      List.of(
          "linux",
          "windows",
          "darwin",
          "freebsd",
          "openbsd",
          "netbsd",
          "dragonfly",
          "solaris",
          "plan9");

  private static final Map<String, Repository> REPOSITORIES =
      Map.of(
          "fsnotify",
          new Repository(
              "github.com/fsnotify/fsnotify",
              "v1.10.1",
              List.of("."),
              systemsAnd("linux:appengine")),
          "otel",
          new Repository(
              "go.opentelemetry.io/otel",
              "v1.43.0",
              List.of(".", "trace", "metric", "sdk", "sdk/metric"),
              systemsAnd("linux:tests_fail")));

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void noOfferedRenameBreaksABuild(Sandbox sandbox) {
    Repository repository = REPOSITORIES.get(System.getProperty("goplex.sweep"));
    Folder copy = fetch(sandbox, repository);
    TypeChecker checker = new TypeChecker(sandbox, copy, repository.folders, repository.builds);
    List<Declared> sample = sample(sandbox, copy, checker);
    Agent agent = sandbox.agent(copy);
    int refused = 0;
    List<String> broken = new ArrayList<>();

    for (Declared declared : sample) {
      String symbol = declared.symbol().substring(1);
      String title =
          declared.kind() + " " + symbol + " in " + copy.root().relativize(declared.file());
      String newName = symbol.substring(symbol.indexOf('.') + 1) + "Renamed";
      ToolResult result =
          agent.call(
              "go_rename_symbol", "file", declared.file(), "symbol", symbol, "new_name", newName);
      if (result.isError()) {
        refused++;
        System.out.println("refused  " + title + ": " + result.text().replaceAll("\\s+", " "));
        continue;
      }
      OfferedRename rename = new OfferedRename(sandbox, copy, result.text());
      List<String> errors =
          rename.filesOutside().stream().map(file -> "it changes " + file).toList();
      if (errors.isEmpty()) {
        rename.apply();
        assertThat(copy.read(declared.file().toString())).as(title).contains(newName);
        errors = checker.errors();
        rename.revert();
      }
      System.out.println((errors.isEmpty() ? "sound    " : "BROKEN   ") + title);
      if (!errors.isEmpty()) {
        broken.add(
            title + errors.stream().limit(ERRORS_SHOWN).collect(joining("\n  ", "\n  ", "\n")));
      }
    }

    System.out.printf(
        "%s %s, seed %d: %d offered, %d refused, %d broken%n",
        repository.module,
        repository.version,
        SEED,
        sample.size() - refused,
        refused,
        broken.size());
    assertThat(broken).as("renames that break a build").isEmpty();
    assertThat(refused).as("refusals, which prove nothing").isLessThanOrEqualTo(RENAMES / 2);
  }

  private static List<String> systemsAnd(String build) {
    List<String> builds = new ArrayList<>(SYSTEMS);
    builds.add(build);
    return builds;
  }

  /** A module's download leaves out the modules below it, so each is put back in its folder. */
  private static Folder fetch(Sandbox sandbox, Repository repository) {
    Folder copy = sandbox.folder("repository");
    for (String folder : repository.folders) {
      String module = repository.module + (folder.equals(".") ? "" : "/" + folder);
      Downloads.copy(sandbox, module + "@" + repository.version, copy.folder(folder));
    }
    repository.folders.forEach(folder -> Downloads.requirementsOf(copy.folder(folder)));
    sandbox.command("git", "init", "-q").in(copy).run().orFail();
    return copy;
  }

  /**
   * Takes the kinds in turn. Within a kind, each top folder has the same chance, and so have the
   * files that Linux does not build: else huge generated packages would crowd out the rest.
   */
  private static List<Declared> sample(Sandbox sandbox, Folder copy, TypeChecker checker) {
    Map<Path, String> areas = new LinkedHashMap<>();
    for (String line : checker.files()) {
      Path file = Path.of(line.substring(line.indexOf('\t') + 1));
      Path relative = copy.root().relativize(file);
      String top = relative.getNameCount() == 1 ? "." : relative.getName(0).toString();
      if (!file.toString().endsWith("_test.go")) {
        areas.putIfAbsent(file, line.startsWith("linux\t") ? top : "other builds");
      }
    }
    String files =
        areas.keySet().stream().sorted().map(file -> "\t" + file + "\n").collect(joining());
    List<Declared> all = new ArrayList<>(Declared.in(sandbox, files, "-members"));
    all.removeIf(declared -> declared.symbol().equals(".main"));
    List<List<Declared>> kinds =
        List.copyOf(
            all.stream().collect(groupingBy(Declared::kind, TreeMap::new, toList())).values());

    Random random = new Random(SEED);
    List<Declared> sample = new ArrayList<>();
    for (int turn = 0; sample.size() < Math.min(RENAMES, all.size()); turn++) {
      List<Declared> kind = kinds.get(turn % kinds.size());
      Collections.shuffle(kind, random);
      List<String> choices = kind.stream().map(one -> areas.get(one.file())).distinct().toList();
      if (!choices.isEmpty()) {
        String area = choices.get(random.nextInt(choices.size()));
        Declared chosen =
            kind.stream()
                .filter(one -> areas.get(one.file()).equals(area))
                .findFirst()
                .orElseThrow();
        kind.remove(chosen);
        sample.add(chosen);
      }
    }
    return sample;
  }
}
