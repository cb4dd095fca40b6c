package dev.goplex.modules;

import dev.goplex.session.Snapshot;
import dev.goplex.workspace.ModFile;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Works out a folder's import path from the {@code go.mod} above it, with no go command. */
public final class ImportPaths {
  private ImportPaths() {}

  /** Empty outside a module, and in a {@code vendor} folder. Blocks. */
  public static Optional<String> of(Path folder) {
    Path root = WorkspaceFinder.nearest(folder, "go.mod");
    if (root == null) {
      return Optional.empty();
    }
    String module = ModFile.read(root.resolve("go.mod")).module();
    String rest = root.relativize(folder).toString().replace(File.separatorChar, '/');
    if (module.isEmpty() || ("/" + rest).contains("/vendor/") || rest.equals("builtin")) {
      return Optional.empty();
    }
    return Optional.of(module.equals("std") ? rest : rest.isEmpty() ? module : module + "/" + rest);
  }

  /** Whether the rule for {@code internal} folders lets the package in a folder import a path. */
  public static boolean mayImport(Path folder, String path) {
    int internal = ("/" + path + "/").lastIndexOf("/internal/");
    return internal < 0
        || of(folder)
            .map(own -> internal > 0 && (own + "/").startsWith(path.substring(0, internal)))
            .orElse(true);
  }

  /**
   * As {@link #of}, but empty unless the workspace is sure to import the folder by that path. A
   * {@code replace} directive can give a module another path than its own {@code go.mod} declares.
   * Blocks.
   */
  public static Optional<String> in(Snapshot snapshot, Workspace workspace, Path folder) {
    Path root = WorkspaceFinder.nearest(folder, "go.mod");
    String module = root == null ? "" : ModFile.read(root.resolve("go.mod")).module();
    Pattern declared =
        Pattern.compile(
            "(?m)^\\s*(module\\s+|require\\s+)?\"?" + Pattern.quote(module) + "\"?(\\s|$)");
    boolean known =
        module.equals("std")
            || workspace.modules().stream()
                .anyMatch(
                    one ->
                        snapshot.passes(
                            one.resolve("go.mod"), text -> declared.matcher(text).find()));
    return known ? of(folder) : Optional.empty();
  }
}
