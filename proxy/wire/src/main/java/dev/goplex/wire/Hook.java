package dev.goplex.wire;

/** The requests by which {@code goplex hook} and {@code goplex check} ask a daemon for errors. */
public final class Hook {
  /**
   * Takes {@code step}, {@code conversation} and {@code agent}; the {@code file} or {@code files}
   * that a tool edited, or else the names of files that a command {@code mentions}. Gives {@code
   * text}.
   */
  public static final String METHOD = "goplex/hook";

  /**
   * The step that notes the errors which are already there. It takes {@code waitsUntil}: when the
   * conversation goes on without the answer, in milliseconds since 1970.
   */
  public static final String BEGIN = "begin";

  /** The step that asks for the new errors. */
  public static final String CHECK = "check";

  /** The step that says that the client has been given them. */
  public static final String TOLD = "told";

  /** Takes the {@code arguments} of the tool that checks; gives {@code text} and {@code clean}. */
  public static final String CHECK_METHOD = "goplex/check";

  /**
   * Takes the {@code arguments} that choose tests; gives a {@code refusal}, or a {@code summary},
   * {@code notes} and {@code runs}, each with its {@code folder}, {@code variables} and {@code
   * arguments}.
   */
  public static final String TESTS_METHOD = "goplex/tests";

  private Hook() {}
}
