package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.goplex.engine.RetryPolicy;
import dev.goplex.loop.Cancellation;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A request or notification from an editor, or just a view to show to gopls. It carries the view
 * that the editor had when it sent the message.
 */
public final class Work {
  public static final String COMMAND = "workspace/executeCommand";

  /** gopls serves other requests while these run. */
  private static final Set<String> LONG_COMMANDS = Set.of("gopls.run_tests", "gopls.vulncheck");

  /** The JSON text of a request's result. */
  public final CompletableFuture<byte[]> reply = new CompletableFuture<>();

  final Editor editor;
  public final View view;

  /** Empty if the view is only to be shown. */
  public final String method;

  public final JsonNode params;

  /** Null unless this is a request. */
  final @Nullable Cancellation cancellation;

  /** Completes when the editor has applied the edits that this command sent it. */
  CompletableFuture<?> applied = completedFuture(null);

  private RetryPolicy retries = RetryPolicy.EDITOR_REQUEST;

  /**
   * Whether this is a helper request made by {@link #aside}. Its view may differ from the editor's
   * current one.
   */
  boolean isAside;

  private Work(
      Editor editor,
      View view,
      String method,
      JsonNode params,
      @Nullable Cancellation cancellation) {
    this.editor = editor;
    this.view = view;
    this.method = method;
    this.params = params;
    this.cancellation = cancellation;
  }

  public static Work show(Editor editor, View view) {
    return notification(editor, view, "", MissingNode.getInstance());
  }

  public static Work notification(Editor editor, View view, String method, JsonNode params) {
    return new Work(editor, view, method, params, null);
  }

  public static Work request(
      Editor editor, View view, String method, JsonNode params, Cancellation cancellation) {
    return new Work(editor, view, method, params, cancellation);
  }

  /**
   * Makes an <i>aside</i>: a helper request that goplex sends to improve the answer to this one. It
   * runs under the given view, and is cancelled with this request.
   */
  public Work aside(View shown, String request, JsonNode arguments) {
    Work aside = new Work(editor, shown, request, arguments, cancellation);
    aside.isAside = true;
    return aside;
  }

  public void onCancel(Runnable reaction) {
    if (cancellation != null) {
      cancellation.onCancel(reaction);
    }
  }

  /** Uses up one retry; false if none is left. */
  boolean takeRetry(RetryPolicy.Cause cause) {
    Optional<RetryPolicy> left = retries.after(cause);
    retries = left.orElse(retries);
    return left.isPresent();
  }

  boolean isCommand() {
    return method.equals(COMMAND);
  }

  /** Whether it runs the user's own programs, which need the editor's environment. */
  boolean needsOwnEnvironment() {
    return isCommand() && !editor.environment.isEmpty() && CommandKind.PROGRAM.isNamedIn(params);
  }

  /**
   * Whether this command would block the session for other editors. {@code gopls.generate} counts
   * even if there are none yet, because it may still be running when one joins.
   */
  boolean wouldBlockSession(boolean othersPresent) {
    String command = params.path("command").asText();
    return isCommand()
        && (command.equals("gopls.generate")
            || (othersPresent && CommandKind.BLOCKING.isNamedIn(params)));
  }

  /** Whether it is a notification that gopls may answer with an edit. */
  boolean causesEdits() {
    return method.equals("workspace/didCreateFiles");
  }

  /** Whether gopls takes its answer from the diagnostics that it has stored. */
  boolean needsDiagnostics() {
    return method.equals("textDocument/codeAction") && !params.at("/context/diagnostics").isEmpty();
  }

  /**
   * Whether this command makes gopls read C files again, which can change every editor's
   * diagnostics.
   */
  boolean reloadsCgo() {
    return isCommand() && params.path("command").asText().equals("gopls.regenerate_cgo");
  }

  boolean isLong() {
    return isCommand() && LONG_COMMANDS.contains(params.path("command").asText());
  }
}
