package dev.goplex.bench;

import static java.util.stream.Collectors.joining;

import dev.goplex.harness.Product;
import dev.goplex.harness.Project;
import dev.goplex.harness.RealModule;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Toolchain;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The program behind {@code scripts/bench}. Tables go to stdout, progress to stderr. */
@CommandLine.Command(
    name = "scripts/bench",
    sortOptions = false,
    description = "Measures goplex beside plain gopls, and prints a Markdown table.")
public final class Bench implements Runnable {
  private static final int MOST_CLIENTS = 256;
  private static final List<Scenario> SCENARIOS =
      List.of(
          WorktreeEach.plain(),
          WorktreeEach.withAnotherBuild(),
          new AgentCrowd(),
          new Newcomer(),
          new Freshness(),
          new Calls(),
          new ChangeCosts(),
          new WorkingDay(),
          new Endurance(),
          new Counting(),
          new UrlClients(),
          new Definitions(),
          new Questions(),
          new HookTimes(),
          new OutsideModule(),
          new Worktrees(),
          new Asleep(),
          new Recovery(),
          new Idle(),
          new EditorCrowd(),
          new EditorCalls());
  private static final List<Figure> FIGURES =
      SCENARIOS.stream().flatMap(scenario -> scenario.figures().stream()).toList();

  private static final List<Figure> NAMEABLE =
      Stream.concat(
              FIGURES.stream(),
              Stream.of(
                  Scale.GROUP,
                  ManyModules.GROUP,
                  Scanning.GROUP,
                  Renames.GROUP,
                  ChosenTests.GROUP,
                  Merges.GROUP))
          .toList();

  private static final List<Figure> COMPARABLE =
      FIGURES.stream()
          .filter(
              figure ->
                  !Collections.disjoint(
                      figure.targets(), List.of(Target.noWorse(), Target.noWorseForEditors())))
          .toList();

  /** The figures of the README's table. */
  private static final List<String> HEADLINE =
      List.of(
          "each-memory",
          "each-cpu",
          "each-wait",
          "each-build-memory",
          "each-build-cpu",
          "each-build-wait",
          "memory",
          "together",
          "editor-memory",
          "join",
          "cached",
          "stale");

  @Spec CommandSpec spec;

  @Option(
      names = "--headline",
      description = "Only the figures of the README; with --quick, in a few minutes.")
  boolean headline;

  @Option(names = "--all", description = "All three projects, with 1, 2, 4, 8 and 16 clients.")
  boolean all;

  @Option(names = "--quick", description = "One run, with a tenth of the rounds.")
  boolean quick;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "FIGURE",
      completionCandidates = FigureIds.class,
      description = "Any of: ${COMPLETION-CANDIDATES}.")
  List<Figure> figures = FIGURES;

  @Option(
      names = "--project",
      split = ",",
      paramLabel = "NAME",
      description = "Any of: cobra, caddy (the default), prometheus.")
  List<Project> projects = List.of(Project.CADDY);

  @Option(names = "--clients", split = ",", paramLabel = "N", description = "Default: 8.")
  List<Integer> clients = List.of(Target.CLIENTS);

  @Option(names = "--runs", paramLabel = "N", description = "Default: 3.")
  Optional<Integer> runs = Optional.empty();

  @Option(
      names = "--peer",
      paramLabel = "NAME=COMMAND",
      description =
          "Another server with gopls's MCP tools; as NAME=lsp:COMMAND, an LSP server. Repeatable.")
  List<Peer> peers = new ArrayList<>();

  @Option(
      names = "--lspmux",
      description = "Add the crate lspmux; cargo installs it if it is not on PATH.")
  boolean lspmux;

  @Option(
      names = "--against",
      paramLabel = "DIR",
      description = "Compare memory and warm calls with the goplex that is built in this checkout.")
  Optional<Path> against = Optional.empty();

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description = "Draw memory against clients, as SVG.")
  Optional<Path> plot = Optional.empty();

  @Option(
      names = "--module",
      split = ",",
      paramLabel = "NAME",
      description = "For tests. Default: BBOLT, GOGIT, COBRA.")
  List<RealModule> modules = List.of(RealModule.BBOLT, RealModule.GOGIT, RealModule.COBRA);

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "For tests and merges: the changes in each module.")
  Optional<Integer> rounds = Optional.empty();

  @Option(
      names = "--timed",
      paramLabel = "N",
      description = "For tests: how many of the changes are also run for their CPU. Default: 4.")
  int timed = 4;

  @CommandLine.Mixin final ScriptFlags flags = new ScriptFlags();

  public static void main(String[] arguments) {
    Launcher.run(
        new CommandLine(new Bench())
            .registerConverter(Project.class, Bench::project)
            .registerConverter(Peer.class, Peer::parse)
            .registerConverter(Figure.class, Bench::figure),
        arguments);
  }

  @Override
  public void run() {
    if (against.isPresent() && !spec.commandLine().getParseResult().hasMatchedOption("--only")) {
      figures = COMPARABLE;
    }
    if (headline) {
      figures = HEADLINE.stream().map(Bench::figure).toList();
    }
    checkOptions();
    if (!Footprint.isMeasurable()) {
      throw new UnsupportedOperationException("memory is read from /proc; run this on Linux");
    }
    if (all) {
      projects = List.of(Project.COBRA, Project.CADDY, Project.PROMETHEUS);
      clients = List.of(1, 2, 4, 8, 16);
    }
    if (figures.contains(Scale.GROUP)) {
      Scale.report();
    }
    if (figures.contains(Renames.GROUP)) {
      Renames.report(quick);
    }
    if (figures.contains(ChosenTests.GROUP)) {
      ChosenTests.report(modules, rounds.orElse(quick ? 7 : 67), timed);
    }
    if (figures.contains(Merges.GROUP)) {
      Merges.report(rounds.orElse(quick ? 10 : 100));
    }
    if (figures.contains(Scanning.GROUP)) {
      Scanning.report();
    }
    if (figures.contains(ManyModules.GROUP)) {
      ManyModules.report(runs(), quick);
    }
    if (!Collections.disjoint(figures, FIGURES)) {
      measureProjects();
    }
  }

  private void checkOptions() {
    refuseIf(
        runs() < 1 || clients.stream().anyMatch(count -> count < 1 || count > MOST_CLIENTS),
        "--runs must be 1 or more, and --clients from 1 to " + MOST_CLIENTS);
    CommandLine.ParseResult given = spec.commandLine().getParseResult();
    refuseIf(
        all && (given.hasMatchedOption("--project") || given.hasMatchedOption("--clients")),
        "--all chooses the projects and clients; leave out --project and --clients");
    refuseIf(
        headline && given.hasMatchedOption("--only"),
        "--headline chooses the figures; leave out --only");
    refuseIf(
        plot.isPresent()
            && Collections.disjoint(figures, List.of(AgentCrowd.MEMORY, EditorCrowd.MEMORY)),
        "--plot needs memory or editor-memory in --only");
    refuseIf(
        plot.map(Path::toAbsolutePath)
            .filter(file -> Files.isDirectory(file) || !Files.isDirectory(file.getParent()))
            .isPresent(),
        "--plot needs a file in a folder that exists");
    refuseIf(
        against.filter(folder -> !Files.exists(folder.resolve("scripts/install"))).isPresent(),
        "--against needs a checkout of goplex, built with mvn package");
    refuseIf(
        against.isPresent() && !COMPARABLE.containsAll(figures),
        "--against compares only " + COMPARABLE.stream().map(Figure::id).collect(joining(", ")));
    Set<String> names = new HashSet<>(Set.of("lspmux"));
    SCENARIOS.forEach(scenario -> scenario.contenders().forEach(each -> names.add(each.name())));
    for (Peer peer : peers) {
      String name = peer.contender().name();
      refuseIf(!names.add(name), "the name " + name + " is taken; give the --peer another");
    }
  }

  private void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new ParameterException(spec.commandLine(), message);
    }
  }

  private void measureProjects() {
    Optional<Path> crate = lspmux ? Optional.of(Lspmux.locate()) : Optional.empty();
    crate.ifPresent(program -> peers.add(Peer.LSPMUX));
    List<List<Plot.Panel>> rows = new ArrayList<>();
    for (Project project : projects) {
      System.err.println(project.title() + ": fetching and indexing");
      Launcher.inSandbox(
          sandbox -> {
            crate.ifPresent(program -> Lspmux.addTo(sandbox, program));
            against.ifPresent(
                checkout ->
                    Product.install(
                        checkout.toAbsolutePath(),
                        sandbox.path(Contender.OTHER_PREFIX),
                        sandbox.folder("installer")));
            rows.add(panels(project, report(new ProjectCopy(sandbox, project))));
          });
      plot.ifPresent(file -> write(file, Plot.svg(rows)));
    }
  }

  private static List<Plot.Panel> panels(Project project, Table table) {
    return Stream.of(
            new Plot.Panel(project.title() + ": agents", table.series(AgentCrowd.MEMORY)),
            new Plot.Panel(project.title() + ": editors", table.series(EditorCrowd.MEMORY)))
        .filter(panel -> !panel.series().isEmpty())
        .toList();
  }

  private static void write(Path file, String text) {
    try {
      Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + file + ": " + e.getMessage(), e);
    }
  }

  private Table report(ProjectCopy projectCopy) {
    // Fills the disk caches. Plain gopls goes first, so that its answers are the reference.
    for (Contender contender : List.of(Contender.GOPLS_MCP, Contender.GOPLEX)) {
      try (Trial trial = new Trial(projectCopy, contender, 1, quick)) {
        trial.warmAgent();
      }
    }
    // An open file adds the analyzers' facts about all its dependencies.
    try (Trial trial = new Trial(projectCopy, Contender.GOPLS, 1, quick)) {
      trial.warmEditor();
    }
    Table table = new Table(projectCopy.project(), figures);
    String caption = caption(projectCopy);
    String finishedRows = table.markdown();
    try {
      for (Scenario scenario : SCENARIOS) {
        if (Collections.disjoint(scenario.figures(), figures)) {
          continue;
        }
        if (scenario.variesWithClients()) {
          clients.forEach(count -> measure(projectCopy, scenario, OptionalInt.of(count), table));
        } else {
          measure(projectCopy, scenario, OptionalInt.empty(), table);
        }
        finishedRows = table.markdown();
      }
    } finally {
      // A late failure, such as a rival that hangs, must not cost an hour's figures.
      System.out.println(caption + "\n\n" + finishedRows);
    }
    return table;
  }

  private void measure(ProjectCopy projectCopy, Scenario scenario, OptionalInt count, Table table) {
    String ids = scenario.figures().stream().map(Figure::id).collect(joining(", "));
    List<Contender> order = new ArrayList<>(scenario.contenders());
    if (against.isPresent()) {
      Collections.replaceAll(order, Contender.GOPLS_MCP, Contender.OTHER_BUILD);
      Collections.replaceAll(order, Contender.GOPLS, Contender.OTHER_BUILD_LSP);
      order.remove(Contender.GOPLS_REMOTE);
    }
    peers.stream()
        .filter(peer -> scenario.contenders().contains(peer.standsInFor()))
        .forEach(peer -> order.add(peer.contender()));
    for (int run = 1; run <= scenario.runs(runs()); run++) {
      for (Contender contender : order) {
        System.err.printf(
            "%s: %s: run %d, %d x %s%n",
            projectCopy.project().title(), ids, run, count.orElse(1), contender.name());
        try (Trial trial = new Trial(projectCopy, contender, count.orElse(1), quick)) {
          scenario
              .measure(trial)
              .forEach((figure, value) -> table.add(figure, count, contender, value));
        }
      }
      Collections.rotate(order, 1);
    }
  }

  private String caption(ProjectCopy projectCopy) {
    Sandbox sandbox = projectCopy.sandbox();
    return "%s %s; runs: %d%s; %d cores, %s; JDK %s, %s, %s"
        .formatted(
            projectCopy.project().title(),
            projectCopy.project().version(),
            runs(),
            quick ? " (quick)" : "",
            Runtime.getRuntime().availableProcessors(),
            System.getProperty("os.arch"),
            System.getProperty("java.version"),
            sandbox.command(Toolchain.go(), "env", "GOVERSION").run().orFail().stdout().strip(),
            sandbox.command(Toolchain.gopls(), "version").run().orFail().stdout().strip());
  }

  private int runs() {
    return runs.orElse(quick ? 1 : 3);
  }

  private static Project project(String name) {
    return Project.named(name)
        .orElseThrow(() -> new TypeConversionException("expected cobra, caddy or prometheus"));
  }

  private static Figure figure(String id) {
    return NAMEABLE.stream()
        .filter(figure -> figure.id().equals(id))
        .findFirst()
        .orElseThrow(
            () ->
                new TypeConversionException(
                    "expected one of " + String.join(", ", new FigureIds())));
  }

  static final class FigureIds implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return NAMEABLE.stream().map(Figure::id).iterator();
    }
  }
}
