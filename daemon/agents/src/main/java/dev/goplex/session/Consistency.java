package dev.goplex.session;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.goplex.loop.Internal;
import dev.goplex.watch.Changes;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sees to it that one attempt's answer is true of one version of the tree. It blocks. */
@Internal
public final class Consistency {
  private final CallSessions call;
  private final Snapshot snapshot;
  private final Set<SessionKey> askedOfWholeTree = new HashSet<>();

  /** Null unless files are pinned. */
  private @Nullable PinnedLinks pinned;

  private Set<Path> changedMeanwhile = Set.of();

  private final Map<HeldLink, Set<Path>> changedBeforeLease = new HashMap<>();

  Consistency(CallSessions call) {
    this.call = call;
    snapshot = call.snapshot;
  }

  /**
   * Answers from now on for these Go files, and for those that have changed since the attempt
   * began, as they are now. Call it before all else, and in only one attempt at a time, since it
   * takes loads that no other may have.
   */
  public void pin(Set<Path> files) {
    PinnedLinks links = new PinnedLinks(call, snapshot);
    // The load comes first. Whatever changes while the call waits for it is then pinned as well.
    Optional<HeldLink> first = links.ahead(call.routed);
    Set<Path> wanted = new HashSet<>(files);
    wanted.addAll(unpinnedChanges());
    do {
      wanted.removeIf(file -> !file.toString().endsWith(".go"));
      if (wanted.size() > Snapshot.MAX_PINNED_FILES || !snapshot.pin(wanted)) {
        throw new TreeChanged(wanted, wanted);
      }
    } while (wanted.addAll(
        unpinnedChanges().stream().filter(file -> file.toString().endsWith(".go")).toList()));
    pinned = links;
    first.ifPresent(link -> links.show(call.routed, link));
  }

  /**
   * The one check that an answer is true of one version of the tree: what the attempt has read is
   * what gopls saw, and no file has come to matter meanwhile.
   *
   * @param suspect whether the attempt has already met a {@link TreeChanged}
   * @throws TreeChanged if the attempt must be repeated
   */
  public void verify(boolean suspect) {
    Set<Path> changed = unpinnedChanges();
    changedMeanwhile = changed;
    // Sessions that each answer for the whole tree may have done so at different times.
    Set<Path> culprits =
        suspect || (askedOfWholeTree.size() > 1 && pinned == null) ? changed : Set.of();
    culprits = culprits.isEmpty() ? snapshot.outdatedBy(changed) : culprits;
    if (suspect || !culprits.isEmpty()) {
      throw new TreeChanged(
          culprits, Stream.concat(changed.stream(), culprits.stream()).collect(toSet()));
    }
  }

  /**
   * The files that {@link #verify} found changed during the attempt, and of no concern to its
   * answer.
   */
  public Set<Path> changedMeanwhile() {
    return changedMeanwhile;
  }

  boolean hasPinnedFiles() {
    return pinned != null;
  }

  HeldLink pinnedLink(SessionKey key, List<Path> files) {
    return requireNonNull(pinned).of(key, files);
  }

  void onQuestion(SessionKey key, Question question) {
    if (question.need() == Question.Need.WHOLE_TREE
        || question.need() == Question.Need.TYPE_CHECK) {
      askedOfWholeTree.add(key);
    }
  }

  void onLease(SessionKey key, HeldLink link) {
    if (pinned != null) {
      pinned.show(key, link);
      changedBeforeLease.put(link, unpinnedChanges());
    }
  }

  /**
   * The link holds the pinned files' version only if no other file changed before it was leased.
   */
  ToolAnswer askPinned(SessionKey key, Question question) {
    HeldLink link = pinnedLink(key, question.files());
    Set<Path> changed = changedBeforeLease.getOrDefault(link, Set.of());
    if (askedOfWholeTree.contains(key) && !changed.isEmpty()) {
      throw new TreeChanged(changed, changed);
    }
    return link.ask(question);
  }

  private Set<Path> unpinnedChanges() {
    Changes all = new Changes();
    for (AgentSession session : call.used) {
      all.addAll(call.await(() -> session.changesSince(call.caller.moment())));
    }
    if (all.has(Changes.Effect.UNSEEN) && all.files().isEmpty()) {
      throw new TreeChanged(Set.of(), Set.of());
    }
    return all.files().keySet().stream()
        .filter(file -> !snapshot.isPinned(file) && !file.toFile().isDirectory())
        .collect(toSet());
  }
}
