package dev.goplex.checks;

import static java.util.stream.Collectors.toMap;

import dev.goplex.judge.Trial;
import dev.goplex.modules.Modules;
import dev.goplex.session.DiagnosticsText;
import dev.goplex.session.Overlay;
import dev.goplex.session.SessionKey;
import dev.goplex.session.Snapshot;
import dev.goplex.symbols.Codebase;
import dev.goplex.watch.TreeFiles;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The Go files as they were when a conversation began. The first load can finish after the model's
 * first edit, and the errors of that edit must not be taken for errors that were already there.
 */
public final class ConversationBaseline {
  private static final long MAX_CHARS = 64 << 20;

  /** Limits the time spent reading files, because the conversation waits meanwhile. */
  private static final Duration MAX_TIME = Duration.ofSeconds(1);

  /** Some file systems round a file's time down by so much. */
  private static final Duration CLOCK_STEP = Duration.ofSeconds(2);

  private final Instant moment = Instant.now();
  private final Set<Path> files = new HashSet<>();
  private final Map<Path, String> texts = new HashMap<>();

  /** The contents of each {@code go.mod} and {@code go.work}, which no overlay can bring back. */
  private final List<String> moduleTexts;

  /** Whether the conversation may have changed something before it was read. */
  private final boolean overtaken;

  /**
   * Reads the files. Once the limit on size or time is reached, only the paths of the remaining
   * files are recorded. The conversation goes on at {@code waitsUntil}, even if they are not read
   * by then.
   */
  public ConversationBaseline(Modules modules, Instant waitsUntil) {
    long chars = 0;
    for (Workspace workspace : modules.all()) {
      for (Path file : modules.goFiles(workspace)) {
        files.add(file);
        if (chars < MAX_CHARS && Duration.between(moment, Instant.now()).compareTo(MAX_TIME) < 0) {
          String text = textOf(file);
          texts.put(file, text);
          chars += text.length();
        }
      }
    }
    moduleTexts = moduleFiles(modules).map(ConversationBaseline::textOf).toList();
    Path top = modules.top();
    long since = waitsUntil.minus(CLOCK_STEP).toEpochMilli();
    overtaken =
        Instant.now().isAfter(waitsUntil)
            && Stream.concat(files.stream(), moduleFiles(modules))
                // A deleted file shows only in its folder's time.
                .flatMap(
                    file ->
                        Stream.iterate(
                            file, at -> at != null && at.startsWith(top), Path::getParent))
                .distinct()
                .anyMatch(path -> path.toFile().lastModified() >= since);
  }

  /**
   * Whether something has changed whose earlier state is not known. No error can then be called
   * old, since the conversation may have caused it.
   */
  boolean missesAChange(Findings now) {
    return overtaken
        || !moduleTexts.equals(
            moduleFiles(now.codebase.modules).map(ConversationBaseline::textOf).toList())
        || files.stream().anyMatch(file -> !texts.containsKey(file) && hasChanged(file))
        || hasOtherSourceChanged(now);
  }

  /** Builds also read assembly, C, and the Go files of replacements outside the repository. */
  private boolean hasOtherSourceChanged(Findings now) {
    Codebase codebase = now.codebase;
    Set<Path> goFiles = goFilesThenOrNow(codebase.modules);
    long since = moment.minus(CLOCK_STEP).toEpochMilli();
    return now.ownBuilds.stream()
        .flatMap(key -> codebase.index(key).layout.hashes().keySet().stream())
        .filter(file -> !goFiles.contains(file) && !TreeFiles.isModuleFile(file))
        .anyMatch(
            file ->
                file.toFile().lastModified() >= since
                    && !goFiles.contains(codebase.sources.real(file)));
  }

  /** The errors that existed when the conversation began, given the errors of {@code now}. */
  List<Finding> errors(Findings now) {
    Codebase codebase = now.codebase;
    // gopls is shown a pinned file's text, whatever the disk has by now.
    Set<Path> pinned = codebase.snapshot.pinned().texts().keySet();
    List<Path> changed =
        goFilesThenOrNow(codebase.modules).stream()
            .filter(file -> pinned.contains(file) || hasChanged(file))
            .toList();
    if (changed.isEmpty()) {
      return now.errors;
    }

    List<DiagnosticsText.CompileError> errors = new ArrayList<>();
    Overlay then =
        new Overlay(
            changed.stream()
                .collect(
                    toMap(
                        codebase.sources::real,
                        file -> Optional.ofNullable(texts.get(file)),
                        (first, second) -> first)));
    for (SessionKey key : now.ownBuilds) {
      try (Trial trial = new Trial(codebase, key, List.of(then))) {
        trial.suspect(now.errors.stream().map(Finding::file).toList());
        errors.addAll(trial.errors(then));
      }
    }
    return Finding.of(errors, file -> texts.containsKey(file) ? texts.get(file) : textOf(file));
  }

  private Set<Path> goFilesThenOrNow(Modules modules) {
    Set<Path> all = new HashSet<>(files);
    modules.all().forEach(workspace -> all.addAll(modules.goFiles(workspace)));
    return all;
  }

  private static Stream<Path> moduleFiles(Modules modules) {
    return modules.all().stream()
        .flatMap(
            workspace ->
                Stream.concat(
                    workspace.modules().stream().map(module -> module.resolve("go.mod")),
                    Stream.ofNullable(workspace.workFile())));
  }

  private boolean hasChanged(Path file) {
    String text = texts.get(file);
    if (!files.contains(file) || !file.toFile().isFile()) {
      return true;
    }
    return text == null
        ? file.toFile().lastModified() >= moment.toEpochMilli()
        : !text.equals(textOf(file));
  }

  /**
   * Not through the call's snapshot: a baseline is about the past, and no later change outdates it.
   */
  private static String textOf(Path file) {
    return new Snapshot().text(file).orElse("");
  }
}
