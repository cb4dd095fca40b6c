package dev.goplex.engine;

import dev.goplex.loop.Internal;
import dev.goplex.platform.Platform;
import dev.goplex.state.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The output of one {@code go list}, kept in a file so that gopls need not run that command again.
 * gopls finds a small script as {@code go} on its PATH. The script prints the file, once, if a
 * session's environment names it and the arguments are the same to the letter. For such a session
 * it refuses the {@code go mod tidy} that gopls runs after a load, whose result no agent is shown.
 * It passes every other command on to the real go. Its methods block.
 */
@Internal
public final class ListingReplay {
  /** In a session's environment, the file to print. */
  public static final String VARIABLE = "GOPLEX_LISTING";

  /**
   * A value of {@code GOGC} that the script takes for goplex's, and keeps from the user's programs.
   */
  static final String GOPLS_ONLY_GOGC = "040";

  private static final String SCRIPT =
      """
      #!/bin/sh
      PATH=${PATH#"${0%%/*}":}
      [ "${GOGC-}" != %s ] || unset GOGC
      if [ -n "${GOPLEX_LISTING-}" ]; then
        [ "${1-} ${2-}" != "mod tidy" ] || exit 1
        if [ -s "$GOPLEX_LISTING.args" ] && { IFS= read -r listed && IFS= read -r older; } <"$GOPLEX_LISTING.args" &&
          { [ "$*" = "$listed" ] || [ "$*" = "$older" ]; }; then
          : >"$GOPLEX_LISTING.args"
          exec cat "$GOPLEX_LISTING"
        fi
      fi
      exec '%s' "$@"
      """;

  public enum Fate {
    NOT_OFFERED,
    TAKEN,
    PASSED_OVER
  }

  private final Path output;
  private final Path arguments;

  /** Names a new file in a folder, and makes none. */
  public ListingReplay(Path folder) {
    String name = "listing-" + ProcessHandle.current().pid() + "-" + System.nanoTime();
    output = folder.resolve(name);
    arguments = folder.resolve(name + ".args");
  }

  /** Whether gopls can be given a listing on this system. */
  public static boolean isPossible() {
    return Platform.current() != Platform.WINDOWS;
  }

  /**
   * Writes the script into a new folder, to stand first on PATH. False if it cannot serve there.
   */
  static boolean install(Path folder, Path go) {
    if (!isPossible() || folder.toString().contains(":")) {
      return false;
    }
    try {
      Path script = PrivateFiles.createFolder(folder).resolve("go");
      Files.writeString(
          script, SCRIPT.formatted(GOPLS_ONLY_GOGC, go.toString().replace("'", "'\\''")));
      return script.toFile().setExecutable(true) && Files.isExecutable(script);
    } catch (IOException diskFull) {
      return false;
    }
  }

  /** The file for the command's output. */
  public Path file() {
    return output;
  }

  /** Lets the script answer the command with these arguments, whose whole output is in the file. */
  public void offer(List<String> listed) throws IOException {
    // gopls v0.21 asks the same, but for one flag.
    String line = String.join(" ", listed) + "\n";
    Files.writeString(arguments, line + line.replace("-find=false -buildvcs=false", "-find=false"));
  }

  /** Deletes the files, and tells what became of the offer. */
  public Fate discard() {
    File offer = arguments.toFile();
    Fate fate =
        !offer.exists() ? Fate.NOT_OFFERED : offer.length() == 0 ? Fate.TAKEN : Fate.PASSED_OVER;
    offer.delete();
    output.toFile().delete();
    return fate;
  }
}
