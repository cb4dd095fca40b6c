package dev.goplex.session;

import dev.goplex.loop.Failure;
import java.nio.file.Path;

/**
 * The go command cannot load a workspace, so gopls's answers about that workspace cannot be
 * trusted.
 */
public final class LoadFailure extends Failure {
  /** The go command's whole error output, including the fix that it suggests. */
  public final String errorOutput;

  public LoadFailure(Path root, String errorOutput) {
    super(
        "The go command cannot load " + root + ", so nothing there was looked at:\n" + errorOutput);
    this.errorOutput = errorOutput;
  }
}
