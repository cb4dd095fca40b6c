package dev.goplex.editors;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.goplex.loop.Cancellation;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One thing that an editor wants of its session, with its view at the moment when it asked. */
public final class Work {
  public static final String COMMAND = "workspace/executeCommand";

  /** gopls serves other requests while these run. */
  private static final Set<String> LONG_COMMANDS = Set.of("gopls.run_tests", "gopls.vulncheck");

  /** These run the go command, often over the network, and gopls serves nothing else meanwhile. */
  private static final Set<String> BLOCKING_COMMANDS =
      Set.of(
          "gopls.generate",
          "gopls.tidy",
          "gopls.vendor",
          "gopls.update_go_sum",
          "gopls.go_get_package",
          "gopls.add_dependency",
          "gopls.upgrade_dependency",
          "gopls.remove_dependency");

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

  boolean retried;

  /** Whether its view may be one that is not, or no longer, the editor's. */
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

  /** A further request that helps to answer this one, and is cancelled with it. */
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

  boolean isCommand() {
    return method.equals(COMMAND);
  }

  /** Whether it runs the user's own programs, which need the editor's environment. */
  boolean needsOwnEnvironment() {
    String command = params.path("command").asText();
    return isCommand()
        && !editor.environment.isEmpty()
        && (command.equals("gopls.generate") || command.equals("gopls.run_tests"));
  }

  /** Whether it would hold up the session. Only a generator may run until another editor joins. */
  boolean holdsUp(boolean othersPresent) {
    String command = params.path("command").asText();
    return isCommand()
        && (othersPresent ? BLOCKING_COMMANDS.contains(command) : command.equals("gopls.generate"));
  }

  boolean isLong() {
    return isCommand() && LONG_COMMANDS.contains(params.path("command").asText());
  }
}
