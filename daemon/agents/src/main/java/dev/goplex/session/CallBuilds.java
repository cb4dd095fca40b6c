package dev.goplex.session;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.goplex.builds.Build;
import dev.goplex.builds.ConstrainedFile;
import dev.goplex.loop.Internal;
import dev.goplex.session.CallSessions.Variant;
import dev.goplex.workspace.GoEnv;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * The builds that one attempt at a call uses: the client's own, and others that it has asked for.
 * It blocks.
 */
@Internal
public final class CallBuilds {

  private final Map<SessionKey, Build> builds = new HashMap<>();

  private final Map<SessionKey, Variant> variants = new ConcurrentHashMap<>();

  private final Map<SessionKey, Purpose.Reason> reasons = new ConcurrentHashMap<>();

  private final CallSessions call;
  private final AgentSessions sessions;

  CallBuilds(CallSessions call, AgentSessions sessions) {
    this.call = call;
    this.sessions = sessions;
  }

  public Build of(SessionKey key) {
    Variant variant = variants.get(key);
    return variant != null
        ? variant.build()
        : builds.computeIfAbsent(
            key, first -> call.await(() -> call.use(key, session -> session.build(call.caller))));
  }

  /** The files of a workspace's packages that some builds leave out. */
  public List<ConstrainedFile> constrainedFiles(SessionKey key) {
    // Only a driver knows which files belong to its builds.
    return GoEnv.driver(key.build().variables()) != null
        ? List.of()
        : call.await(() -> call.use(key, session -> session.constrainedFiles(call.caller)));
  }

  /** The files of a workspace's packages that a session's build leaves out. */
  public List<ConstrainedFile> excludedFiles(SessionKey key) {
    return excludedFiles(key, file -> true);
  }

  /** Those of the {@link #excludedFiles} that pass a test. If none can, no go command runs. */
  public List<ConstrainedFile> excludedFiles(SessionKey key, Predicate<ConstrainedFile> test) {
    List<ConstrainedFile> files = constrainedFiles(key).stream().filter(test).toList();
    Build build = files.isEmpty() ? null : of(key);
    return files.stream().filter(file -> build != null && !build.includes(file)).toList();
  }

  /**
   * The session key for another build of the workspace of {@code base}.
   *
   * @param part the least that must be loaded
   * @param cause the file that the build is needed for, as answers name it
   */
  public SessionKey keyFor(SessionKey base, Build build, Part part, String cause) {
    Build own = of(base);
    SessionKey wanted = base.with(build, own);
    if (wanted.equals(base)) {
      return base;
    }
    SessionKey key =
        part.isWhole()
            ? wanted
            : call.await(() -> completedFuture(sessions.covering(wanted.loading(part))));
    Variant variant = new Variant(base, build, build.describeBeyond(own));
    variants.put(key, variant);
    String packages =
        key.part().isWhole() ? "" : ", with " + key.part().folders().size() + " of the packages";
    reasons.putIfAbsent(
        key,
        new Purpose.Reason(
            Purpose.OTHER_BUILD,
            "%s for %s%s; %s needed it"
                .formatted(variant.difference(), cause, packages, call.caller.tool())));
    return key;
  }

  /** The key that loads all packages of a key's build. */
  public SessionKey whole(SessionKey key) {
    SessionKey whole = key.loading(Part.WHOLE);
    variantOf(key).ifPresent(variant -> variants.put(whole, variant));
    return whole;
  }

  /** The other builds of a workspace that this call has loaded whole. */
  public List<Build> wholeBuildsOf(SessionKey base) {
    return variants.entrySet().stream()
        .filter(one -> one.getKey().part().isWhole() && one.getValue().base().equals(base))
        .map(Map.Entry::getValue)
        .sorted(Comparator.comparing(Variant::difference))
        .map(Variant::build)
        .toList();
  }

  /** The most other builds of one workspace that a call may load. */
  public int buildLimit() {
    return sessions.pool().buildsPerCall();
  }

  /** How a key that {@link #keyFor} gave differs from the client's own. */
  public Optional<Variant> variantOf(SessionKey key) {
    return Optional.ofNullable(variants.get(key));
  }

  Purpose.Reason reasonFor(SessionKey key) {
    Variant variant = variants.get(key);
    if (variant != null) {
      return reasons.getOrDefault(
          key, new Purpose.Reason(Purpose.OTHER_BUILD, variant.difference()));
    }
    return key.equals(call.routed)
        ? Purpose.Reason.AGENTS
        : new Purpose.Reason(Purpose.OTHER_MODULE, call.caller.tool() + " needed it");
  }
}
