package dev.goplex.coverage;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Failure;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.Json;
import dev.goplex.session.Diagnostic;
import dev.goplex.session.DiagnosticsText;
import dev.goplex.session.LoadFailure;
import dev.goplex.session.Question;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.session.ToolAnswer;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.Notes;
import dev.goplex.text.Positions;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The diagnostics of some modules. Each module is checked as {@code go build} in that module would
 * check it.
 */
public final class Diagnosis {
  /** A line that a fix adds to the imports, outside the standard library. */
  private static final Pattern IMPORT_FIX =
      Pattern.compile("(?m)^\\+[\\w\\s]*\"([^\"/]+\\.[^\"]+)\"$");

  private final Route route;
  private final boolean analyze;
  private final List<SessionKey> loaded = new ArrayList<>();
  private final Set<Workspace> checked = new HashSet<>();
  public final Codebase codebase;
  private final Modules modules;
  private final Notes notes;

  /** The builds to check, each with the files that the call names in it. */
  private final Map<SessionKey, List<Path>> builds = new LinkedHashMap<>();

  /** By each file's real path. */
  private final Map<Path, List<Diagnostic>> found = new LinkedHashMap<>();

  private final List<String> failures = new ArrayList<>();

  /**
   * Checks some workspaces, and those that the call's paths concern.
   *
   * @param analyze whether analyzers run on the files that the call names
   */
  public Diagnosis(Codebase codebase, Route route, List<Workspace> scope, boolean analyze) {
    this.codebase = codebase;
    this.route = route;
    this.analyze = analyze;
    modules = codebase.modules;
    notes = codebase.notes;
    Set<Workspace> workspaces = new LinkedHashSet<>();
    addNamedFiles(workspaces);
    workspaces.addAll(scope);
    notes
        .withinLimit(List.copyOf(workspaces))
        .forEach(one -> builds.putIfAbsent(modules.keyOf(one), List.of()));
    askEach();
    builds.keySet().forEach(key -> checked.add(key.workspace()));
    addReplacements();
    checked.addAll(workspaces);
    notes.addUnseenParts();
  }

  public List<Diagnostic> diagnostics() {
    return found.values().stream().flatMap(List::stream).toList();
  }

  /** Why some builds could not be checked. */
  public List<String> failures() {
    return List.copyOf(failures);
  }

  /** The builds that were checked. */
  public List<SessionKey> builds() {
    return List.copyOf(loaded);
  }

  /** Whether the go command cannot get some imported package. */
  public boolean lacksPackages() {
    return codebase.sessions.problems().values().stream().anyMatch(problem -> !problem.isEmpty());
  }

  /**
   * The go_diagnostics call for a build. gopls checks the files of a build without their being
   * named, and runs the analyzers on named files. So unless analyzers are wanted, only files
   * outside the build are named.
   */
  private Question question(SessionKey key, List<Path> files) {
    return Question.ofDiagnostics(
        analyze
            ? files
            : files.stream().filter(file -> !codebase.sessions.isLoaded(key, file)).toList());
  }

  /**
   * Chooses a build for each file that the call names. Adds to {@code workspaces} the file's own
   * workspace, and the workspaces that a change in the file could break.
   */
  private void addNamedFiles(Set<Workspace> workspaces) {
    Set<Workspace> reaching = new LinkedHashSet<>();
    for (Path path : new LinkedHashSet<>(route.paths())) {
      try {
        SessionKey key = codebase.keyForFile(path);
        workspaces.add(key.workspace());
        if (!modules.isSingle() && !path.toString().endsWith("_test.go")) {
          reaching.addAll(modules.reaching(codebase.sources.real(path)));
        }
        if (LocatedFile.isGoFile(path)) {
          LocatedFile located = LocatedFile.of(codebase, route, path);
          builds.computeIfAbsent(located.key(), first -> new ArrayList<>()).add(located.file());
        } else {
          addOtherPath(path, key, workspaces);
        }
      } catch (EngineLost lost) {
        throw lost;
      } catch (LoadFailure reportedWithItsModule) {
        workspaces.add(modules.routeOf(path.toString()).key().workspace());
      } catch (Failure unservable) {
        notes.addGap(unservable.getMessage() + ", so it was not checked.");
      }
    }
    workspaces.addAll(reaching);
  }

  private void addOtherPath(Path path, SessionKey key, Set<Workspace> workspaces) {
    String what =
        path.toFile().isDirectory()
            ? "is a folder"
            : path.toFile().exists() ? "is not a Go file" : "does not exist";
    modules.all().stream().filter(one -> one.root().startsWith(path)).forEach(workspaces::add);
    notes.add(
        "%s %s; the packages of %s were checked."
            .formatted(notes.paths(List.of(path)), what, codebase.describe(key)));
  }

  private void askEach() {
    Map<SessionKey, Question> questions = new LinkedHashMap<>();
    builds.entrySet().stream()
        .sorted(
            Comparator.comparing(
                build -> codebase.sessions.builds.variantOf(build.getKey()).isPresent()))
        .forEach(
            build -> questions.put(build.getKey(), question(build.getKey(), build.getValue())));
    codebase
        .sessions
        .askEach(questions)
        .forEach(
            (key, answer) -> {
              try {
                ToolAnswer given =
                    answer.get().isError() ? askFileByFile(key, answer.get()) : answer.get();
                if (given.isError()) {
                  failures.add(
                      questions.size() == 1
                          ? given.text()
                          : codebase.describe(key) + ": " + given.text());
                } else {
                  add(key, withoutDroppedPackages(key, DiagnosticsText.parse(given.text())));
                  loaded.add(key);
                  addFilesWithoutClause(key);
                }
              } catch (LoadFailure failure) {
                if (!failures.contains(failure.getMessage())) {
                  failures.add(failure.getMessage());
                }
              }
            });
  }

  /** gopls is silent about such a file if it makes the go command find no package in its folder. */
  private void addFilesWithoutClause(SessionKey key) {
    for (Path file : codebase.sessions.filesWithoutClause(key)) {
      String text = codebase.snapshot.text(file).orElse(null);
      if (text != null && codebase.excluded(key, file).isEmpty()) {
        JsonNode at = Positions.position(text, Math.max(0, text.indexOf(0)));
        String message = text.indexOf(0) >= 0 ? "unexpected NUL in input" : "expected 'package'";
        found.putIfAbsent(
            identityOf(file),
            List.of(
                Diagnostic.fromLsp(
                    file,
                    Json.object(
                        "range", Json.object("start", at, "end", at), "message", message))));
      }
    }
  }

  /**
   * gopls fails the whole call if it has no package for one of the named files. So this asks about
   * each file alone, and then repeats the call without the files that failed.
   */
  private ToolAnswer askFileByFile(SessionKey key, ToolAnswer refusal) {
    List<Path> named = builds.getOrDefault(key, List.of());
    List<Path> served = new ArrayList<>();
    for (Path file : named) {
      ToolAnswer alone =
          named.size() == 1
              ? refusal
              : codebase.sessions.ask(key, Question.ofDiagnostics(List.of(file)));
      if (alone.isError()) {
        notes.addGap(codebase.sources.name(file) + " was not checked: " + alone.text());
      } else {
        served.add(file);
      }
    }
    builds.put(key, served);
    return served.size() == named.size()
        ? refusal
        : codebase.sessions.ask(key, Question.ofDiagnostics(served));
  }

  /**
   * gopls keeps packages that nothing imports any more, and a fix may offer to import one of them.
   * In that case the workspace is loaded again and the call repeated.
   */
  private List<Diagnostic> withoutDroppedPackages(SessionKey key, List<Diagnostic> answer) {
    List<String> offered =
        answer.stream()
            .flatMap(one -> IMPORT_FIX.matcher(one.fix()).results())
            .map(fix -> fix.group(1))
            .toList();
    if (offered.isEmpty()
        || !codebase.sessions.mayHaveStalePackages(key)
        || offered.stream()
            .allMatch(path -> codebase.program(key).packages().at(path).isPresent())) {
      return answer;
    }
    codebase.sessions.reload(key);
    return DiagnosticsText.parse(
        codebase.sessions.ask(key, question(key, builds.getOrDefault(key, List.of()))).text());
  }

  /**
   * Records a build's diagnostics. If several builds report on a file, the build in which the call
   * named that file wins; otherwise the first build does.
   */
  private void add(SessionKey key, List<Diagnostic> diagnostics) {
    List<Path> named = builds.getOrDefault(key, List.of());
    List<Path> others = new ArrayList<>();
    diagnostics.stream()
        .collect(groupingBy(Diagnostic::file, LinkedHashMap::new, toList()))
        .forEach(
            (file, ofFile) -> {
              if (named.contains(file)) {
                found.put(identityOf(file), ofFile);
              } else if (found.putIfAbsent(identityOf(file), ofFile) == null) {
                others.add(file);
              }
            });
    codebase
        .sessions
        .builds
        .variantOf(key)
        .filter(variant -> !named.isEmpty())
        .ifPresent(
            variant ->
                notes.add(
                    "%s %s outside the client's build, and checked with %s.%s"
                        .formatted(
                            notes.paths(named),
                            named.size() == 1 ? "is" : "are",
                            variant.difference(),
                            others.isEmpty()
                                ? ""
                                : " The diagnostics of "
                                    + notes.paths(others)
                                    + " are also from that build.")));
  }

  /**
   * {@code go build} also compiles the packages that it imports from local replacements, but gopls
   * reports no errors in them. So those errors are taken from the replacements' own sessions.
   */
  private void addReplacements() {
    Set<Path> covered = checked.stream().flatMap(one -> one.modules().stream()).collect(toSet());
    Map<SessionKey, Set<Path>> imported = new LinkedHashMap<>();
    for (SessionKey key : loaded) {
      if (!codebase.baseOf(key).equals(key)) {
        continue;
      }
      for (Path root : modules.sourceRoots(key.workspace())) {
        Set<Path> files = covered.contains(root) ? Set.of() : filesFrom(root, key);
        if (!files.isEmpty()) {
          modules
              .keyAt(root)
              .ifPresent(
                  owner -> imported.computeIfAbsent(owner, first -> new HashSet<>()).addAll(files));
        }
      }
    }
    List<Workspace> allowed =
        notes.withinLimit(imported.keySet().stream().map(SessionKey::workspace).toList());
    imported.forEach(
        (owner, files) -> {
          if (allowed.contains(owner.workspace())) {
            addErrorsIn(owner, files);
          }
        });
  }

  private Path identityOf(Path file) {
    return modules.isSingle() ? file : codebase.sources.real(file);
  }

  private Set<Path> filesFrom(Path module, SessionKey key) {
    Path spelled = key.workspace().spelled(module);
    return codebase.program(key).packages().all().stream()
        .filter(
            known ->
                known.folder().startsWith(spelled)
                    && spelled.equals(WorkspaceFinder.nearest(known.folder(), "go.mod"))
                    && !Modules.isDependency(known.folder()))
        .flatMap(known -> known.files().stream())
        .map(codebase.sources::real)
        .collect(toSet());
  }

  private void addErrorsIn(SessionKey owner, Set<Path> files) {
    try {
      ToolAnswer answer = codebase.sessions.askAside(owner, Question.ofDiagnostics(List.of()));
      if (answer.isError()) {
        throw new LoadFailure(owner.workspace().root(), answer.text());
      }
      List<Diagnostic> all = DiagnosticsText.parse(answer.text());
      // Import errors are dropped too: what a replacement cannot import on its own, the module that
      // uses it may well provide.
      Set<Path> lackingImports =
          all.stream()
              .filter(one -> one.message().startsWith("could not import "))
              .map(Diagnostic::file)
              .collect(toSet());
      add(
          owner,
          all.stream()
              .filter(
                  one ->
                      files.contains(codebase.sources.real(one.file()))
                          && !lackingImports.contains(one.file()))
              .toList());
    } catch (LoadFailure failure) {
      notes.addGap(
          "the local replacement "
              + codebase.describe(owner)
              + " was not checked, since it does not load on its own:\n"
              + failure.errorOutput);
    }
  }

  /**
   * Adds a note that names the modules that were not checked, for an answer that reports no errors.
   */
  public void noteUnchecked() {
    List<Workspace> others = modules.all().stream().filter(one -> !checked.contains(one)).toList();
    if (!others.isEmpty()) {
      notes.add(
          "these other modules of the repository were not checked, since they %s: %s. To check one, name a file of it in files."
              .formatted(
                  others.stream().noneMatch(modules.inScope()::contains)
                      ? "are not at or below the agent's folder"
                      : "do not depend on the named files",
                  notes.modules(others)));
    }
  }
}
