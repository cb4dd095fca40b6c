package dev.goplex.session;

import static java.util.Objects.requireNonNull;

import dev.goplex.loop.Internal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The link for a call's many questions about places in the build that it is about. gopls
 * type-checks a package again for each question, unless one of its files is open. The shared load
 * has no open file, so after a few questions the rest go to the trial load, with their packages
 * open. It blocks.
 */
@Internal
public final class OpenPackages {
  /** So many cost about as much as a load. */
  private static final int FEW = 12;

  private final CallSessions call;
  private final Set<Object> opened = new HashSet<>();
  private final List<HeldLink> others = new ArrayList<>();
  private @Nullable HeldLink link;
  private int asked;

  OpenPackages(CallSessions call) {
    this.call = call;
  }

  /** The link to ask about a file of a build's own packages; empty for the shared one. */
  public Optional<HeldLink> linkFor(SessionKey key, Path file) {
    if (!key.equals(call.routed) || ++asked <= FEW || others.stream().anyMatch(HeldLink::isHeld)) {
      return Optional.empty();
    }
    if (link == null) {
      link = call.hold(key, List.of(), Question.Need.TRIAL);
    }
    if (opened.add(
        List.of(requireNonNull(file.getParent()), call.snapshot.header(file).packageName()))) {
      link.open(file, call.snapshot.text(file));
    }
    return Optional.of(link);
  }

  /**
   * Takes a link that only one call can have. A call that waited for one while it held another
   * could wait forever.
   */
  HeldLink makeWayFor(Supplier<HeldLink> lender) {
    if (link != null) {
      link.close();
      link = null;
      opened.clear();
    }
    HeldLink other = lender.get();
    others.add(other);
    return other;
  }
}
