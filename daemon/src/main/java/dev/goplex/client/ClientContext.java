package dev.goplex.client;

import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.Preface;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.Map;

/**
 * Where and how a client works.
 *
 * @param folder the real folder that its relative paths start from
 * @param options its {@code GOPLEX_*} variables
 */
public record ClientContext(Path folder, BuildEnvironment build, Map<String, String> options) {

  public static ClientContext of(Preface preface) {
    return new ClientContext(preface.folder(), preface.build(), preface.options());
  }

  /** Finds workspaces as this client's go command would. */
  public WorkspaceFinder finder() {
    return new WorkspaceFinder(build.variables());
  }
}
