package dev.goplex.symbols;

import static java.util.stream.Collectors.joining;

import dev.goplex.modules.Modules;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What an answer must say about the parts of the repository that it does not cover. */
public final class Notes {
  private static final int MAX_LISTED = 100;

  private final Modules modules;
  private final Sources sources;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<String> droppedSettings;
  private boolean gaps;
  private boolean claimsWhole;

  Notes(Modules modules, Sources sources, List<String> droppedSettings) {
    this.droppedSettings = droppedSettings;
    this.modules = modules;
    this.sources = sources;
  }

  /** Adds a remark on an answer that is complete. */
  public void add(String note) {
    notes.add(note);
  }

  /** Adds what was not looked at, and why. */
  public void addGap(String note) {
    gaps = true;
    notes.add(note);
  }

  /**
   * Adds what no call can see, for an answer that would otherwise be taken for one about the whole
   * repository.
   */
  public void addUnseenParts() {
    if (!claimsWhole) {
      claimsWhole = true;
      droppedSettings.stream()
          .limit(5)
          .forEach(problem -> add("this answer is without some settings: " + problem));
      modules.absentParts().forEach(this::add);
    }
  }

  /** Whether something that could have changed the answer was not looked at. */
  public boolean hasGaps() {
    return gaps;
  }

  public List<String> all() {
    return List.copyOf(notes);
  }

  /** The first of the workspaces, as many as one call may load. The rest are noted as a gap. */
  public List<Workspace> withinLimit(List<Workspace> wanted) {
    int limit = modules.limit();
    if (wanted.size() <= limit) {
      return wanted;
    }
    addGap(
        "a call loads at most %d modules, so these were left out: %s. To cover one, ask again with a file of it. To cover all, raise the option max-modules."
            .formatted(limit, modules(wanted.subList(limit, wanted.size()))));
    return wanted.subList(0, limit);
  }

  /** The folders of workspaces' modules, as a list for a sentence. */
  public String modules(Collection<Workspace> workspaces) {
    return paths(workspaces.stream().flatMap(workspace -> workspace.modules().stream()).toList());
  }

  /** Paths, as a list for a sentence. */
  public String paths(Collection<Path> paths) {
    return paths.stream()
            .limit(MAX_LISTED)
            .map(path -> sources.name(path).isEmpty() ? path.toString() : sources.name(path))
            .collect(joining(", "))
        + (paths.size() > MAX_LISTED ? " and " + (paths.size() - MAX_LISTED) + " more" : "");
  }
}
