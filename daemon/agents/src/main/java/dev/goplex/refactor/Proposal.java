package dev.goplex.refactor;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.goplex.edits.Edit;
import dev.goplex.edits.Reformat;
import dev.goplex.judge.EditOverlay;
import dev.goplex.judge.OverlayCheck;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Internal;
import dev.goplex.session.DiagnosticsText.CompileError;
import dev.goplex.session.GoToolchain;
import dev.goplex.session.Overlay;
import dev.goplex.session.SessionKey;
import dev.goplex.symbols.Codebase;
import dev.goplex.syntax.Generated;
import dev.goplex.syntax.ImportList;
import dev.goplex.syntax.Span;
import dev.goplex.syntax.Tokens;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A tool's changes, with their imports put right, formatted, and checked in every build that they
 * can affect.
 */
@Internal
public final class Proposal {
  private static final int MAX_ERRORS_SHOWN = 10;
  private static final Pattern UNUSED_IMPORT =
      Pattern.compile("\"([^\"]+)\" imported (as \\S+ )?and not used");

  public final Edit edit;

  /** The errors that it would add to the first build that it breaks. */
  public final List<CompileError> errors;

  private final Codebase codebase;
  private final Overlay overlay;
  private final String brokenBuild;

  private Proposal(
      Codebase codebase,
      List<Edit.Change> changes,
      List<Edit.Move> moves,
      Collection<SessionKey> moreBuilds,
      boolean withVet) {
    this.codebase = codebase;
    List<Edit.Change> tidy =
        formatted(codebase, changes.stream().map(Proposal::withoutOrphanedImports).toList());
    Edit inRepository = new Edit(new Workspace(codebase.modules.top(), null), tidy, moves);
    edit =
        inRepository.files().stream()
            .findFirst()
            .map(
                file ->
                    codebase
                        .modules
                        .owning(codebase.sources.real(file))
                        .orElse(codebase.modules.routed().workspace()))
            .map(owner -> new Edit(owner, tidy, moves))
            .filter(Edit::staysInside)
            .orElse(inRepository);
    overlay = EditOverlay.after(codebase, edit);
    OverlayCheck check = new OverlayCheck(codebase, overlay);
    Set<SessionKey> builds = check.builds();
    builds.addAll(moreBuilds);
    Map<SessionKey, List<CompileError>> broken =
        edit.files().isEmpty()
            ? Map.of()
            : check.newErrors(builds, EditOverlay.origins(codebase, edit), withVet);
    errors = broken.values().stream().flatMap(List::stream).toList();
    brokenBuild = broken.keySet().stream().map(codebase::describe).collect(joining());
  }

  /** Of a fix, whose new code may be a stub that vet dislikes. */
  public static Proposal of(Codebase codebase, List<Edit.Change> changes) {
    return of(codebase, changes, List.of(), List.of(), false);
  }

  /**
   * Of a refactoring, which must not give vet more to say either. {@code moreBuilds} are checked
   * besides those whose files have a changed name.
   */
  public static Proposal of(
      Codebase codebase,
      List<Edit.Change> changes,
      List<Edit.Move> moves,
      Collection<SessionKey> moreBuilds) {
    return of(codebase, changes, moves, moreBuilds, true);
  }

  private static Proposal of(
      Codebase codebase,
      List<Edit.Change> changes,
      List<Edit.Move> moves,
      Collection<SessionKey> moreBuilds,
      boolean withVet) {
    Proposal first = new Proposal(codebase, changes, moves, moreBuilds, withVet);
    // Only the type checker can tell an import from a variable that has its name.
    UnaryOperator<Path> origins = EditOverlay.origins(codebase, first.edit);
    Set<List<Object>> unused =
        first.errors.stream()
            .flatMap(
                error ->
                    UNUSED_IMPORT
                        .matcher(error.message())
                        .results()
                        .map(
                            found ->
                                List.<Object>of(
                                    origins.apply(codebase.sources.real(error.file())),
                                    found.group(1))))
            .collect(toSet());
    return unused.isEmpty() || unused.size() < first.errors.size()
        ? first
        : new Proposal(
            codebase,
            changes.stream()
                .map(
                    change ->
                        Edit.Change.of(
                            change.file(),
                            change.before(),
                            ImportList.without(
                                change.after(),
                                one ->
                                    unused.contains(
                                        List.<Object>of(
                                            codebase.sources.real(change.file()), one.path())))))
                .toList(),
            moves,
            moreBuilds,
            withVet);
  }

  /**
   * This proposal, with a note if it changes generated files.
   *
   * @param what as in "renaming A to B"
   * @throws Failure with the errors, if it would add any
   */
  public Proposal requireSound(String what) {
    if (!errors.isEmpty()) {
      throw new Failure(what + " " + refusal());
    }
    List<Path> generated =
        edit.changes().stream()
            .filter(change -> change.before() != null && Generated.is(change.after()))
            .map(Edit.Change::file)
            .toList();
    if (!generated.isEmpty()) {
      codebase.notes.add(
          "the edit changes generated files: "
              + codebase.notes.paths(generated)
              + ". Change what they are generated from too, or the generator's next run undoes it.");
    }
    return this;
  }

  /**
   * As in {@code would break a/b:}, with the errors on the lines below. Their places are those
   * after the edit.
   */
  public String refusal() {
    return "would break "
        + brokenBuild
        + ":\n"
        + errors.stream()
            .limit(MAX_ERRORS_SHOWN)
            .map(
                error ->
                    codebase.sources.name(error.file())
                        + ":"
                        + error.line()
                        + ": "
                        + error.message())
            .collect(joining("\n"))
        + (errors.size() > MAX_ERRORS_SHOWN
            ? "\nand " + (errors.size() - MAX_ERRORS_SHOWN) + " more"
            : "");
  }

  /** The tree as the edit would leave it. */
  public Overlay overlay() {
    return overlay;
  }

  /** Drops the imports whose last use the change has removed. */
  private static Edit.Change withoutOrphanedImports(Edit.Change change) {
    String before = change.before();
    if (before == null || !change.file().toString().endsWith(".go")) {
      return change;
    }
    Set<String> orphaned = qualifiersIn(before);
    orphaned.removeAll(qualifiersIn(change.after()));
    return orphaned.isEmpty()
        ? change
        : new Edit.Change(
            change.file(),
            before,
            ImportList.without(
                change.after(),
                one ->
                    !one.path().equals("C")
                        && orphaned.contains(
                            one.alias().isEmpty()
                                ? ImportList.guessName(one.path())
                                : one.alias())));
  }

  private static Set<String> qualifiersIn(String text) {
    Span all = new Tokens(text).all();
    return IntStream.range(0, all.length())
        .filter(i -> all.at(i + 1).is(".") && !all.at(i - 1).is("."))
        .mapToObj(i -> all.at(i).text())
        .collect(toCollection(HashSet::new));
  }

  private static List<Edit.Change> formatted(Codebase codebase, List<Edit.Change> changes) {
    List<Edit.Change> ofGo =
        changes.stream()
            .filter(change -> change.file().toString().endsWith(".go") && !change.after().isEmpty())
            .toList();
    // gofmt writes line feeds only, and a change puts the file's own line ends back.
    List<String> texts =
        ofGo.stream()
            .map(
                change ->
                    change.before() != null
                            && Edit.Change.of(change.file(), change.before(), "\n").after().length()
                                > 1
                        ? Stream.of(change.before(), change.after())
                            .map(text -> text.replace("\r\n", "\n"))
                        : Stream.of(requireNonNullElse(change.before(), ""), change.after()))
            .flatMap(pair -> pair)
            .toList();
    List<String> tidy = new GoToolchain(codebase.sessions, codebase.modules.routed()).format(texts);
    Map<Path, String> results = new HashMap<>();
    for (int i = 0; i < ofGo.size(); i++) {
      results.put(
          ofGo.get(i).file(),
          ofGo.get(i).before() == null
              ? tidy.get(2 * i + 1)
              : Reformat.of(
                  texts.get(2 * i), tidy.get(2 * i), texts.get(2 * i + 1), tidy.get(2 * i + 1)));
    }
    return changes.stream()
        .map(
            change ->
                Edit.Change.of(
                    change.file(),
                    change.before(),
                    results.getOrDefault(change.file(), change.after())))
        .filter(change -> !change.after().equals(change.before()))
        .toList();
  }
}
