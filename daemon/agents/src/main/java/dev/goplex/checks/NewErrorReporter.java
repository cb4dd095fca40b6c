package dev.goplex.checks;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.goplex.loop.Internal;
import dev.goplex.session.Overlay;
import dev.goplex.session.Route;
import dev.goplex.session.SessionKey;
import dev.goplex.session.Snapshot;
import dev.goplex.symbols.Codebase;
import dev.goplex.watch.GoHeader;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells each conversation of the compile errors that it has not been told of yet. Any thread may
 * use it, but only one at a time for one work tree.
 */
public final class NewErrorReporter {

  private static final int MAX_REMEMBERED = 20_000;

  /**
   * The recipient of a report.
   *
   * @param agent the id of a subagent, which has a context of its own within the conversation; else
   *     empty
   */
  public record Listener(String conversation, String agent) {}

  /**
   * The text of a report, and the action that records it as delivered. An empty text need not be
   * delivered.
   */
  public record News(String text, Runnable onTold) {}

  /**
   * What a hook knows of the tool that it follows.
   *
   * @param files the real paths of the files that it edited; empty after a command
   * @param mentions the names of the files that its command or its output has
   */
  @Internal
  public record Activity(Set<Path> files, Set<String> mentions) {}

  private final ConversationFiles files;
  private final Cache<Path, Authorship> authorship =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumSize(64)
          .expireAfterAccess(Duration.ofHours(12))
          .build();

  public NewErrorReporter(Path folder) {
    files = new ConversationFiles(folder);
  }

  /** Whether the errors at a conversation's start have been noted. */
  public boolean knows(Listener listener) {
    return files.read(listener.conversation).isPresent();
  }

  /** Notes the errors that were there when a conversation began. */
  public void begin(Listener listener, Codebase codebase, Route route, ConversationBaseline start) {
    Findings now = new Findings(codebase, route, allWorkspaces(codebase), false);
    Path top = codebase.modules.top();
    List<KnownError> preexisting =
        known(
            (start.missesAChange(now)
                    ? Stream.<Finding>empty()
                    : Stream.concat(failures(now, top), start.errors(now).stream()))
                .limit(MAX_REMEMBERED)
                .toList(),
            top,
            KnownError.Standing.PREEXISTING);
    if (!preexisting.isEmpty()) {
      // gopls may have seen an edit that the baseline has not undone. Its errors are not old.
      codebase.snapshot.dependOnAll();
    }
    codebase.whenVerified(
        () -> {
          files.deleteOld();
          files.write(listener.conversation, preexisting);
          // This look may already see the conversation's first edits, which it must be able to
          // claim.
          authorsOf(top).begin(listener);
          show(now, top);
        });
  }

  /**
   * The files that some builds leave out and in which a listener has been told of new errors. A
   * check must name these files, or it may not cover them.
   */
  public List<Path> filesWithErrors(Listener listener, Path top) {
    return files.read(key(listener, top)).stream()
        .flatMap(List::stream)
        .filter(
            error ->
                error.standing() == KnownError.Standing.TOLD
                    && !error.message().endsWith("]")
                    && error.file().endsWith(".go"))
        .map(error -> top.resolve(error.file()))
        .distinct()
        .filter(
            file -> file.toFile().isFile() && !GoHeader.read(file).describe(file).isInEveryBuild())
        .toList();
  }

  /**
   * Checks the tree. Once the attempt is verified, {@code receiver} is given what is new to the
   * listener.
   */
  public void check(
      Listener listener,
      Activity activity,
      Codebase codebase,
      Route route,
      Consumer<News> receiver) {
    Findings now = new Findings(codebase, route, allWorkspaces(codebase), false);
    codebase.whenVerified(() -> receiver.accept(newsFor(listener, activity, now)));
  }

  private News newsFor(Listener listener, Activity activity, Findings check) {
    Codebase codebase = check.codebase;
    Path top = codebase.modules.top();
    Authorship authors = show(check, top);
    Set<Path> edited =
        authors.claim(
            listener,
            activity.files.stream()
                .flatMap(
                    file ->
                        Stream.concat(
                            Stream.of(file),
                            check.ownBuilds.stream().map(key -> key.workspace().spelled(file))))
                .collect(toSet()),
            activity.mentions);
    List<Finding> findings = findings(check, top);
    String key = key(listener, top);
    List<KnownError> known =
        files.read(key).or(() -> files.read(listener.conversation)).orElse(List.of());
    List<KnownError> now = new ArrayList<>(known(findings, top, KnownError.Standing.TOLD));
    int[] matches = KnownError.match(now, known);

    HookText text = new HookText(codebase);
    for (int i = 0; i < matches.length; i++) {
      Authorship.Owner owner = authors.ownerOf(i, listener);
      Finding finding = findings.get(i);
      // A conversation's edits may run in parallel, so an error can be counted before the hook of
      // its own edit comes.
      if (matches[i] >= 0
          && !(known.get(matches[i]).standing() == KnownError.Standing.COUNTED
              && owner == Authorship.Owner.LISTENER)) {
        now.set(i, now.get(i).with(known.get(matches[i]).standing()));
        text.earlier++;
      } else if (owner == Authorship.Owner.OTHERS) {
        now.set(i, now.get(i).with(KnownError.Standing.COUNTED));
        text.ofOthers.add(finding);
      } else {
        (edited.contains(finding.file())
                ? text.inEditedFiles
                : owner == Authorship.Owner.LISTENER ? text.elsewhere : text.ofUnknownOrigin)
            .add(finding);
      }
    }
    if (!now.stream().allMatch(KnownError::preexisting)) {
      // A syntax error hides the type errors of its package. So preexisting errors that seem gone
      // are kept, and are not reported as new when they come back.
      Set<Integer> present = IntStream.of(matches).boxed().collect(toSet());
      IntStream.range(0, known.size())
          .filter(i -> !present.contains(i))
          .mapToObj(known::get)
          .filter(KnownError::preexisting)
          .forEach(now::add);
    }
    return new News(
        findings.isEmpty() && !known.isEmpty() ? text.allClear() : text.toString(),
        () -> {
          if (!now.equals(known)) {
            files.write(key, now);
          }
        });
  }

  private Authorship authorsOf(Path top) {
    return requireNonNull(authorship.get(top, first -> new Authorship()));
  }

  private Authorship show(Findings check, Path top) {
    Authorship authors = authorsOf(top);
    List<Finding> findings = findings(check, top);
    Codebase codebase = check.codebase;
    // gopls may or may not have seen these. Read now, they hold every change that it has seen.
    Set<Path> late = codebase.sessions.consistency.changedMeanwhile();
    Overlay latest =
        new Overlay(
            late.stream()
                .collect(
                    toMap(codebase.sources::real, new Snapshot()::text, (first, second) -> first)));
    authors.see(
        check.ownBuilds.stream()
            .collect(
                toMap(
                    SessionKey::workspace,
                    key -> codebase.index(key, latest),
                    (first, second) -> first)),
        late,
        findings,
        known(findings, top, KnownError.Standing.TOLD));
    return authors;
  }

  private static List<Finding> findings(Findings check, Path top) {
    return Stream.concat(failures(check, top), check.errors.stream())
        .limit(MAX_REMEMBERED)
        .toList();
  }

  private static List<KnownError> known(
      List<Finding> findings, Path top, KnownError.Standing standing) {
    return findings.stream().map(finding -> KnownError.of(finding, top, standing)).toList();
  }

  private static List<Workspace> allWorkspaces(Codebase codebase) {
    return Stream.concat(codebase.modules.inScope().stream(), codebase.modules.all().stream())
        .distinct()
        .toList();
  }

  private static Stream<Finding> failures(Findings check, Path top) {
    return check.diagnosis.failures().stream().map(failure -> new Finding(top, 0, 0, failure, ""));
  }

  private static String key(Listener listener, Path top) {
    return listener.conversation + "\n" + listener.agent + "\n" + top;
  }
}
