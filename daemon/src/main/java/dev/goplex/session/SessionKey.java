package dev.goplex.session;

import java.util.Map;
import java.util.TreeMap;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.workspace.Workspace;

/**
 * What decides an agent's answers. Agents with equal keys share a session.
 *
 * @param watcher the value of the {@code watcher} option
 */
public record SessionKey(Workspace workspace, BuildEnvironment build, String watcher) {
  public SessionKey in(Workspace other) {
    return new SessionKey(other, build, watcher);
  }

  public SessionKey withGoFlags(String goFlags) {
    Map<String, String> variables = new TreeMap<>(build.variables());
    variables.put("GOFLAGS", goFlags);
    return new SessionKey(workspace, new BuildEnvironment(build.go(), variables), watcher);
  }
}
