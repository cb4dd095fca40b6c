package dev.goplex.toolchain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.goplex.state.StateFolder;
import dev.goplex.workspace.RealPaths;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the real gopls: never one of goplex's own launchers that stands in for it. */
public final class GoplsFinder {
  /** The version that the tests use. The latest may need a newer Go than the user has. */
  public static final String INSTALL_COMMAND = "go install golang.org/x/tools/gopls@v0.23.0";

  private static final int MAX_SCRIPT_BYTES = 32 << 10;

  private final Map<String, String> environment;
  private final Path privateFolder;

  /** {@code privateFolder} is where the installer puts a gopls if it finds none. */
  public GoplsFinder(Map<String, String> environment, Path privateFolder) {
    this.environment = environment;
    this.privateFolder = privateFolder;
  }

  /**
   * The real path of gopls. If gopls is a link to a program that decides what to run from its own
   * name, such as a version manager's shim, the link's path is returned.
   *
   * @param named a path or a program name that the user gave
   * @throws IOException with the remedy as its message
   */
  public Path find(@Nullable String named) throws IOException {
    if (named != null && (named.contains("/") || named.contains(File.separator))) {
      File file = new File(named);
      if (!file.isFile() || !file.canExecute() || isGoplex(file)) {
        throw new IOException(
            "gopls not found: "
                + named
                + " is not an executable gopls; correct -gopls, or install gopls with \""
                + INSTALL_COMMAND
                + "\"");
      }
      return runnable(file.toPath());
    }
    String name = named == null || named.isEmpty() ? "gopls" : named;
    for (String folder : searchPath()) {
      Path found = Executables.in(folder, name);
      if (found != null && !isGoplex(found.toFile())) {
        return runnable(found);
      }
    }
    throw new IOException(
        name
            + " not found on PATH, in GOBIN, in GOPATH/bin or in ~/go/bin; install it with \""
            + INSTALL_COMMAND
            + "\" or pass -gopls");
  }

  /**
   * Whether a gopls may choose what to run by its working folder, as version managers' shims do.
   */
  public static boolean isShim(Path gopls) {
    try (InputStream in = new FileInputStream(gopls.toFile())) {
      return !RealPaths.of(gopls).equals(gopls) || (in.read() == '#' && in.read() == '!');
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static Path runnable(Path found) {
    Path real = RealPaths.of(found);
    return String.valueOf(real.getFileName()).contains("gopls")
        ? real
        : RealPaths.ofSource(found.toAbsolutePath());
  }

  private List<String> searchPath() {
    List<String> folders = Executables.folders(environment.get("PATH"));
    folders.addAll(Executables.folders(environment.get("GOBIN")));
    for (String gopath : Executables.folders(environment.get("GOPATH"))) {
      folders.add(gopath + "/bin");
    }
    folders.add(StateFolder.home(environment).resolve("go/bin").toString());
    folders.add(privateFolder.toString());
    return folders;
  }

  /** The launcher, under any name, or a user's script that calls it. */
  private static boolean isGoplex(File file) {
    if (file.length() > MAX_SCRIPT_BYTES) {
      return false;
    }
    try (InputStream in = new FileInputStream(file)) {
      String script = new String(in.readAllBytes(), ISO_8859_1);
      return script.contains("goplex-lsp") || script.contains("goplex lsp");
    } catch (IOException unreadable) {
      return false;
    }
  }
}
