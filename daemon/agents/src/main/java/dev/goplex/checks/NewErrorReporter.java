package dev.goplex.checks;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.goplex.coverage.Diagnosis;
import dev.goplex.rpc.Json;
import dev.goplex.session.Route;
import dev.goplex.symbols.Codebase;
import dev.goplex.watch.GoHeader;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells each conversation of the compile errors that it has not been told of yet. Any thread may
 * use it.
 */
public final class NewErrorReporter {
  /**
   * Claude Code shows a model only the first 2 KB of a hook's output, and the JSON around the text
   * takes part of that.
   */
  private static final int MAX_BYTES = 1700;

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

  private final ConversationFiles files;

  public NewErrorReporter(Path folder) {
    files = new ConversationFiles(folder);
  }

  /** Whether the errors at a conversation's start have been noted. */
  public boolean knows(Listener listener) {
    return files.read(listener.conversation).isPresent();
  }

  /** Notes the errors that were there when a conversation began. */
  public void begin(Listener listener, Codebase codebase, Route route, ConversationBaseline start) {
    Diagnosis diagnosis = new Diagnosis(codebase, route, allWorkspaces(codebase), false);
    List<Finding> now = Findings.errors(diagnosis);
    Path top = codebase.modules.top();
    files.deleteOld();
    files.write(
        listener.conversation,
        Stream.concat(failures(diagnosis, top), start.errors(codebase, diagnosis, now).stream())
            .limit(MAX_REMEMBERED)
            .map(finding -> KnownError.of(finding, top, true))
            .toList());
  }

  /**
   * The files that some builds leave out and in which a listener has been told of new errors. A
   * check must name these files, or it may not cover them.
   */
  public List<Path> filesWithErrors(Listener listener, Path top) {
    return files.read(key(listener, top)).stream()
        .flatMap(List::stream)
        .filter(error -> !error.preexisting() && error.file().endsWith(".go"))
        .map(error -> top.resolve(error.file()))
        .distinct()
        .filter(
            file -> file.toFile().isFile() && !GoHeader.read(file).describe(file).isInEveryBuild())
        .toList();
  }

  public News check(Listener listener, Codebase codebase, Route route) {
    Path top = codebase.modules.top();
    Diagnosis diagnosis = new Diagnosis(codebase, route, allWorkspaces(codebase), false);
    List<Finding> findings =
        Stream.concat(failures(diagnosis, top), Findings.errors(diagnosis).stream())
            .limit(MAX_REMEMBERED)
            .toList();
    String key = key(listener, top);
    List<KnownError> known =
        files.read(key).or(() -> files.read(listener.conversation)).orElse(List.of());
    List<KnownError> now =
        findings.stream()
            .map(finding -> KnownError.of(finding, top, false))
            .collect(toCollection(ArrayList::new));
    int[] matches = KnownError.match(now, known);
    List<Finding> fresh = new ArrayList<>();
    for (int i = 0; i < matches.length; i++) {
      if (matches[i] < 0) {
        fresh.add(findings.get(i));
      } else {
        now.set(i, now.get(i).withPreexisting(known.get(matches[i]).preexisting()));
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
    String text =
        !fresh.isEmpty()
            ? describe(fresh, findings.size() - fresh.size(), codebase)
            : findings.isEmpty() && !known.isEmpty() ? allClear(codebase) : "";
    return new News(
        text,
        () -> {
          if (!now.equals(known)) {
            files.write(key, now);
          }
        });
  }

  private static List<Workspace> allWorkspaces(Codebase codebase) {
    return Stream.concat(codebase.modules.inScope().stream(), codebase.modules.all().stream())
        .distinct()
        .toList();
  }

  private static Stream<Finding> failures(Diagnosis diagnosis, Path top) {
    return diagnosis.failures().stream().map(failure -> new Finding(top, 0, 0, failure, ""));
  }

  private static String key(Listener listener, Path top) {
    return listener.conversation + "\n" + listener.agent + "\n" + top;
  }

  private static String allClear(Codebase codebase) {
    return codebase.notes.hasGaps()
        ? "goplex: the compile errors that you knew of are gone. Part of the repository was not checked; go_check says which."
        : "goplex: no compile errors are left.";
  }

  private static String describe(List<Finding> fresh, int old, Codebase codebase) {
    StringBuilder text =
        new StringBuilder(
            "goplex: " + FindingList.plural(fresh.size(), "new compile error") + ":\n");
    String end =
        old == 0
            ? ""
            : FindingList.plural(old, "earlier error") + (old == 1 ? " remains.\n" : " remain.\n");
    String cut = "[cut; go_check lists them all]\n";
    for (String line : FindingList.folded(fresh, codebase.sources, 3, 8)) {
      // Clients put this text between tags, which source code in a message must not close.
      String shown = line.replace("</", "<\\/") + "\n";
      if (Json.bytes(TextNode.valueOf(text + shown + cut + end)).length > MAX_BYTES) {
        return text + cut + end;
      }
      text.append(shown);
    }
    return text + end;
  }
}
