package dev.goplex.tools;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toMap;

import dev.goplex.engine.Engine;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.platform.Platform;
import dev.goplex.session.AgentSessions;
import dev.goplex.workspace.RealPaths;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Answers a call that waits for a go command which has stopped making progress, with an error that
 * names the command. The command is left to run, since it may only be waiting for a slow network.
 */
final class StallWatch {
  private static final Duration PERIOD = Duration.ofSeconds(10);

  private static final Duration PATIENCE = Duration.ofSeconds(25);

  /** {@code repository} blocks. */
  private record Call(long began, Supplier<Path> repository, CompletableFuture<byte[]> reply) {}

  private final Loop loop;
  private final AgentSessions sessions;
  private final Set<Call> calls = new HashSet<>();

  /** Each go command at the last look. Only one look runs at a time. */
  private Map<ProcessHandle, ProcessActivity> lastLook = Map.of();

  private boolean watching;

  StallWatch(Loop loop, AgentSessions sessions) {
    this.loop = loop;
    this.sessions = sessions;
  }

  /** The outcome of work, or the error if it stalls first. */
  CompletableFuture<byte[]> watch(Supplier<Path> repository, CompletableFuture<byte[]> work) {
    if (work.isDone()) {
      return work;
    }
    Call call = new Call(loop.now(), repository, work.copy());
    calls.add(call);
    call.reply.whenComplete((answer, error) -> calls.remove(call));
    if (!watching) {
      watching = true;
      loop.after(PERIOD, this::look);
    }
    return call.reply;
  }

  private void look() {
    List<Call> slow =
        calls.stream().filter(call -> loop.since(call.began).compareTo(PERIOD) >= 0).toList();
    List<Long> gopls = sessions.services().engines().running().stream().map(Engine::pid).toList();
    List<ProcessHandle> own = sessions.goCommands();
    CompletableFuture<Map<Call, String>> blamed =
        slow.isEmpty()
            ? completedFuture(Map.of())
            : loop.offload(() -> blame(slow, Stream.concat(own.stream(), listingsOf(gopls))));
    blamed.whenComplete(
        (found, error) -> {
          requireNonNullElse(found, Map.<Call, String>of()).forEach(this::giveUp);
          watching = !calls.isEmpty();
          if (watching) {
            loop.after(PERIOD, this::look);
          }
        });
  }

  private void giveUp(Call call, String command) {
    if (loop.since(call.began).compareTo(PATIENCE) >= 0) {
      call.reply.completeExceptionally(
          new Failure(
              "this call has waited %d s for %s, which makes no progress. It may be waiting for the network or for a lock. Ask again to go on waiting, or run \"goplex restart\" to start it anew."
                  .formatted(loop.since(call.began).toSeconds(), command)));
    }
  }

  /** For each call in whose repository a go command has stalled, that command. Blocks. */
  private Map<Call, String> blame(List<Call> slow, Stream<ProcessHandle> commands) {
    Map<ProcessHandle, ProcessActivity> before = lastLook;
    lastLook = commands.collect(toMap(command -> command, ProcessActivity::of));
    Map<Call, String> blamed = new HashMap<>();
    lastLook.forEach(
        (command, activity) -> {
          ProcessActivity earlier = before.get(command);
          if (earlier != null && activity.isStalledSince(earlier)) {
            Optional<Path> folder =
                Optional.ofNullable(Platform.current().proc(command.pid() + "/cwd"))
                    .map(RealPaths::of);
            String name =
                "`go list` (pid " + command.pid() + ")" + folder.map(at -> " in " + at).orElse("");
            slow.stream()
                .filter(call -> folder.map(at -> at.startsWith(call.repository.get())).orElse(true))
                .forEach(call -> blamed.put(call, name));
          }
        });
    return blamed;
  }

  private static Stream<ProcessHandle> listingsOf(List<Long> gopls) {
    return gopls.stream()
        .flatMap(pid -> ProcessHandle.of(pid).stream())
        .flatMap(ProcessHandle::children)
        .filter(go -> go.info().commandLine().orElse("").contains(" list "));
  }
}
