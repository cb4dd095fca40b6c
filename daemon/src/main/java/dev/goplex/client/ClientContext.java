package dev.goplex.client;

import dev.goplex.toolchain.BuildEnvironment;
import java.util.Map;
import java.nio.file.Path;
import dev.goplex.workspace.WorkspaceFinder;
/**
 * Where and how a client works.
 *
 * @param folder the real folder that its relative paths start from
 * @param options its {@code GOPLEX_*} variables
 */
public record ClientContext(Path folder, BuildEnvironment build, Map<String, String> options) {

  /** Finds workspaces as this client's go command would. */
  public WorkspaceFinder finder() {
    return new WorkspaceFinder(build.variables());
  }
}
