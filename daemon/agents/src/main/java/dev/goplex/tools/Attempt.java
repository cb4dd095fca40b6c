package dev.goplex.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.EngineLost;
import dev.goplex.loop.Cancellation;
import dev.goplex.loop.Failure;
import dev.goplex.modules.Modules;
import dev.goplex.rpc.RpcError;
import dev.goplex.session.AgentSessions;
import dev.goplex.session.CallSessions;
import dev.goplex.session.Caller;
import dev.goplex.session.Route;
import dev.goplex.session.ToolAnswer;
import dev.goplex.session.TreeChanged;
import dev.goplex.symbols.Codebase;
import dev.goplex.symbols.TextFacts;
import dev.goplex.workspace.Workspace;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;

/** One try at a call, for the disk as it was at a moment or later. It blocks. */
final class Attempt {
  /**
   * All that a tool is given, apart from the files of its session's tree. So two calls with equal
   * inputs have one answer while that tree rests.
   */
  private record Inputs(String tool, ObjectNode arguments, Route route, Object modules) {}

  final CallRunner.Job job;
  final Route route;
  final Modules modules;
  final Caller caller;
  private final AgentSessions sessions;
  private final TextFacts facts;
  private final boolean hadModules;
  private volatile boolean mayBeKept;

  Attempt(CallRunner.Job job, AgentSessions sessions, TextFacts facts, long moment) {
    ToolCall call = job.call();
    this.job = job;
    this.sessions = sessions;
    this.facts = facts;
    route = Route.find(call.client(), PathArguments.of(call.arguments()));
    hadModules = route.key().workspace().hasModules();
    modules = Modules.around(call.client(), route, sessions.services().watchers(), moment);
    caller = new Caller(call.client(), call.name(), moment, call.cancellation(), call.progress());
  }

  Object inputs() {
    return new Inputs(job.call().name(), job.call().arguments(), route, modules.identity());
  }

  /** Whether its answer rests only on files that its session watches. */
  boolean mayBeKept() {
    return mayBeKept;
  }

  /**
   * Runs the tool, and gives the JSON text of its answer or of its refusal.
   *
   * @param pinned the files to answer for as they are now, however they change
   * @throws TreeChanged if neither can be trusted
   */
  byte[] run(Cancellation cancellation, boolean countsCacheUse, Set<Path> pinned) {
    try (CallSessions used =
        new CallSessions(sessions, caller.with(cancellation), route.key(), countsCacheUse)) {
      if (!pinned.isEmpty()) {
        used.consistency.pin(pinned);
      }
      Codebase codebase = new Codebase(used, modules, facts, route.droppedSettings());
      ToolAnswer answer = verified(codebase);
      noteWhatIsMissing(codebase);
      mayBeKept =
          !codebase.mayRestOnUnwatchedFiles()
              && !codebase.notes.hasGaps()
              && Set.of(route.key().workspace()).containsAll(used.problems().keySet());
      return answer.withNotes(codebase.notes.all()).json();
    }
  }

  /** Fails if the workspace has gone, so that no other answers in its place. */
  void requireWorkspace() {
    Workspace workspace = route.key().workspace();
    if (hadModules ? !workspace.hasModules() : !workspace.root().toFile().isDirectory()) {
      throw new Failure("the workspace " + workspace.root() + " was removed during the call");
    }
  }

  /** An error can come from a changing tree as well as an answer can, so both are checked. */
  private ToolAnswer verified(Codebase codebase) {
    ToolAnswer answer;
    try {
      answer =
          job.body()
              .run(codebase, route, PathArguments.with(job.call().arguments(), route.paths()));
    } catch (EngineLost lost) {
      throw lost;
    } catch (RuntimeException error) {
      requireWorkspace();
      codebase.sessions.consistency.verify(error instanceof TreeChanged);
      if (error instanceof RpcError || !(error instanceof Failure)) {
        throw error;
      }
      return ToolAnswer.error(String.valueOf(error.getMessage()));
    }
    requireWorkspace();
    codebase.sessions.consistency.verify(false);
    codebase.onVerified();
    return answer;
  }

  private void noteWhatIsMissing(Codebase codebase) {
    codebase.sessions.problems().entrySet().stream()
        .filter(problem -> !problem.getValue().isEmpty())
        .sorted(Comparator.comparing(problem -> problem.getKey().root()))
        .forEach(
            problem ->
                codebase.notes.addGap(
                    "the go command cannot get some packages for "
                        + problem.getKey().root()
                        + ", so the code that uses them is not fully understood:\n"
                        + problem.getValue()));
    if (!modules.isComplete()) {
      codebase.notes.add(
          "the repository has more folders than goplex searches for modules, so some may be missing here. To cover a module, name one of its files.");
    }
  }
}
