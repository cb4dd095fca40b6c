package dev.goplex.session;

import dev.goplex.loop.Failure;
import java.nio.file.Path;

/** The go command cannot load a workspace, so whatever gopls says about it means nothing. */
public final class LoadFailure extends Failure {
  /** All that the go command said, which includes its remedy. */
  public final String complaint;

  public LoadFailure(Path root, String complaint) {
    super("The go command cannot load " + root + ", so nothing there was looked at:\n" + complaint);
    this.complaint = complaint;
  }
}
