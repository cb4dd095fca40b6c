package dev.goplex.engine;

import java.util.regex.Pattern;

/**
 * Phrases that goplex looks for in gopls's messages, because gopls reports these facts only as
 * text. {@code GoplsPhrasesIT} makes the real gopls produce each phrase, so a release that rewords
 * one fails that test.
 */
public enum GoplsPhrase {
  /** The message of a progress report, while packages are loaded and when that has ended. */
  LOADING("[Ll]oading"),
  /** The title of the report of a session's first load. */
  FIRST_LOAD("^Setting up workspace$"),
  /** The title of a report that concerns every editor, such as that of a load that failed. */
  WHOLE_WORKSPACE("workspace"),
  /** The title of a pass of diagnostics, under {@code verboseWorkDoneProgress}. */
  DIAGNOSTICS_PASS("^diagnosing "),
  /** The message of a report that only {@code verboseWorkDoneProgress} brings. */
  VERBOSE_REPORT("^Verbose: "),
  /**
   * The title of the telemetry check, which is also reported only under {@code
   * verboseWorkDoneProgress}.
   */
  TELEMETRY_CHECK("^Checking telemetry prompt$"),
  /** The message at the first change of a generated file. */
  EDITING_GENERATED_FILE("^Warning: editing "),
  /** The error of a request about a file whose package gopls has not loaded. */
  NO_PACKAGE("no package metadata"),
  /** The error of a rename at a name that is declared twice. */
  RENAME_OF_DUPLICATE("no object found"),
  /** The error of a rename in a package that does not compile. */
  RENAME_IN_BROKEN_PACKAGE("has errors"),
  /** The error of a rename of a method without the interface that it implements. */
  RENAME_BREAKS_INTERFACE("assignable"),
  /** The title of the quick fix for a call of a function that does not exist. */
  CREATE_FUNCTION("^Create function");

  private final Pattern pattern;

  GoplsPhrase(String regex) {
    pattern = Pattern.compile(regex);
  }

  public boolean isIn(String text) {
    return pattern.matcher(text).find();
  }
}
