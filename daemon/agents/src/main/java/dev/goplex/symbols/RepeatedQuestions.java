package dev.goplex.symbols;

import dev.goplex.loop.Internal;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Chooses where to put each of a call's many questions. gopls type-checks a package again for every
 * question, unless one of its files is open. The shared load has no open file, so after a few
 * questions the rest go to the trial load, with their packages open.
 */
@Internal
public final class RepeatedQuestions {
  /** So many cost about as much as a load. */
  private static final int FEW = 12;

  private final Program shared;
  private final Program trial;
  private final Set<List<Object>> openPackages = new HashSet<>();
  private int asked;

  public RepeatedQuestions(Program shared) {
    this.shared = shared;
    Codebase codebase = shared.codebase;
    trial =
        new Program(
            codebase,
            shared.key,
            new Program.Backend(() -> codebase.sessions.trialLink(shared.key), true),
            List.of());
  }

  /** The same place in the same build, on the load to ask next. */
  public PlaceInBuild next(PlaceInBuild site) {
    Source source = site.place().source();
    if (site.program() != shared
        || !shared.isShared()
        || ++asked <= FEW
        || !shared.contains(source.path())
        || !shared.isOwn(source)) {
      return site;
    }
    if (openPackages.add(List.of(source.folder(), source.file().packageName()))) {
      trial.open(source, source.text());
    }
    return new PlaceInBuild(trial, site.place());
  }
}
