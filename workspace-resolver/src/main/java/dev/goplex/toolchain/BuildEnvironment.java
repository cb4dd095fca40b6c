package dev.goplex.toolchain;

import static java.util.Objects.requireNonNull;

import dev.goplex.platform.Platform;
import dev.goplex.workspace.RealPaths;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a client's environment contributes to its answers. Clients share a session only if this
 * is equal, so variables that merely repeat a default are left out.
 *
 * @param go the real path of the client's go binary; null if it has none
 */
public record BuildEnvironment(@Nullable Path go, Map<String, String> variables) {

  public static final String GO_MISSING =
      "the go command was not found on PATH; install Go, or add"
          + " its bin folder to the PATH that this client gives its servers";

  public static final Set<String> NAMES =
      Set.of(
          ("AR CC CXX FC GCCGO GO111MODULE GO386 GOAMD64 GOARCH GOARM GOARM64 GOAUTH GOCACHE"
                  + " GOCACHEPROG GODEBUG GOENV GOEXPERIMENT GOFIPS140 GOFLAGS GOINSECURE GOMIPS"
                  + " GOMIPS64 GOMODCACHE GONOPROXY GONOSUMDB GOOS GOPACKAGESDRIVER GOPATH GOPPC64"
                  + " GOPRIVATE GOPROXY GORISCV64 GOROOT GOSUMDB GOTMPDIR GOTOOLCHAIN GOVCS"
                  + " GOVULNDB GOWASM GOWORK")
              .split(" ", -1));

  /** What tells the C compiler where headers and libraries are. */
  public static final Set<String> C_NAMES =
      Set.of(
          ("COMPILER_PATH CPATH CPLUS_INCLUDE_PATH C_INCLUDE_PATH DEVELOPER_DIR GCC_EXEC_PREFIX LIBRARY_PATH"
                  + " MACOSX_DEPLOYMENT_TARGET NIX_CFLAGS_COMPILE NIX_LDFLAGS OBJC_INCLUDE_PATH SDKROOT")
              .split(" ", -1));

  /** What decides whether modules can be downloaded. These are never stored. */
  public static final Set<String> ACCESS_NAMES =
      Set.of(
          ("GIT_CONFIG_GLOBAL GIT_SSH GIT_SSH_COMMAND GIT_SSL_CAINFO HTTPS_PROXY HTTP_PROXY NETRC NO_PROXY"
                  + " SSL_CERT_DIR SSL_CERT_FILE http_proxy https_proxy no_proxy")
              .split(" ", -1));

  /**
   * On Linux, this variable locates the file of {@code go env -w} and the telemetry setting. git
   * reads it on every system.
   */
  public static final String CONFIG_HOME = "XDG_CONFIG_HOME";

  /** Whether the go command's results depend on a variable of this name. */
  public static boolean isBuildVariable(String name) {
    return NAMES.contains(name)
        || C_NAMES.contains(name)
        || ACCESS_NAMES.contains(name)
        || name.equals(CONFIG_HOME)
        || name.startsWith("CGO_")
        || name.startsWith("PKG_CONFIG");
  }

  public static BuildEnvironment of(Map<String, String> environment) {
    Map<String, String> variables = new TreeMap<>();
    for (Map.Entry<String, String> entry : environment.entrySet()) {
      // A client that is told to pass "$NAME" may leave that as it is when NAME is not set.
      if (isBuildVariable(entry.getKey())
          && !entry.getValue().isEmpty()
          && !entry.getValue().equals("$".concat(entry.getKey()))) {
        variables.put(entry.getKey(), entry.getValue());
      }
    }
    String home = Platform.current().home(environment);
    variables.remove(CONFIG_HOME, home + "/.config");
    String tools = CompilerPath.of(environment);
    if (!tools.isEmpty()) {
      variables.put("PATH", tools);
    }
    variables.remove("GOPATH", home + "/go");
    Path go = findGo(environment);
    if (go != null && go.getNameCount() > 2) {
      variables.remove("GOROOT", String.valueOf(requireNonNull(go.getParent()).getParent()));
    }
    return new BuildEnvironment(go, variables);
  }

  /** The go binary that an environment's PATH or GOROOT leads to. */
  public static @Nullable Path findGo(Map<String, String> environment) {
    List<String> folders = Executables.folders(environment.get("PATH"));
    if (environment.containsKey("GOROOT")) {
      folders.add(environment.get("GOROOT") + "/bin");
    }
    for (String folder : folders) {
      Path go = Executables.in(folder, "go");
      if (go != null) {
        // A version manager's shim tells from its own name what to run.
        Path real = RealPaths.of(go);
        return real.endsWith(go.getFileName()) ? real : RealPaths.ofSource(go);
      }
    }
    return null;
  }
}
