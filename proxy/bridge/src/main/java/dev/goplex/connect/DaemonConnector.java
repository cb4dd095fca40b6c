package dev.goplex.connect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.goplex.settings.Option;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.DaemonName;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.GoplsFinder;
import dev.goplex.wire.DaemonLink;
import dev.goplex.wire.DaemonRecord;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.PlainJson;
import dev.goplex.wire.Preface;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Attaches to the daemon of a folder. The messages of its exceptions are fit for users. */
public final class DaemonConnector {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /**
   * A daemon that runs, and whose port refuses connections for so long, is in another network
   * namespace.
   */
  private static final long OUT_OF_REACH_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int HANDSHAKE_MILLIS = 3000;
  private static final int MAX_STARTS = 3;

  /** No daemon can be started or reached here, as in an agent's sandbox. */
  public static final class Unavailable extends IOException {
    Unavailable(String reason, @Nullable Throwable cause) {
      super(reason, cause);
    }
  }

  private final Map<String, String> environment;
  private final @Nullable String gopls;
  private final int port;

  /**
   * @param gopls the gopls that the user named, if any
   * @param port the port that names the daemon, or 0 to derive it
   */
  public DaemonConnector(Map<String, String> environment, @Nullable String gopls, int port) {
    this.environment = environment;
    this.gopls = gopls;
    this.port = port;
  }

  /** The real path of the gopls for the working directory. */
  public Path gopls() throws IOException {
    return gopls(choice(RealPaths.of(Path.of(""))));
  }

  /**
   * The value of the option {@code toolset} in a real folder; its default if that cannot be read.
   */
  public String toolset(Path folder) {
    try {
      Workspace workspace = new WorkspaceFinder(environment).enclosing(folder);
      return choice(workspace == null ? folder : workspace.root()).toolset();
    } catch (IOException reportedOnAttaching) {
      return Option.TOOLSET.defaultValue();
    }
  }

  /** Which daemon serves a real folder. */
  public DaemonSpec spec(Path folder) throws IOException {
    Workspace workspace = new WorkspaceFinder(environment).find(folder);
    DaemonChoice choice = choice(workspace == null ? folder : workspace.root());
    // A version manager may give each project another gopls.
    if (port == 0
        && choice.scope().equals("machine")
        && !String.valueOf(gopls(choice).getParent()).endsWith("shims")) {
      Path binary = gopls(choice);
      return new DaemonSpec(
          DaemonName.ofMachine(binary, StateFolder.of(environment)),
          StateFolder.home(environment),
          binary);
    }
    if (workspace == null) {
      throw new IOException(folder + " is not in a Go module: no go.mod was found in or above it");
    }
    Path binary = gopls(choice);
    Path root = Repository.projectRoot(workspace);
    return new DaemonSpec(
        port == 0 ? DaemonName.ofProject(binary, root) : DaemonName.ofPort(port), root, binary);
  }

  private DaemonChoice choice(Path folder) throws IOException {
    try {
      Option.checkAll(environment);
    } catch (IllegalArgumentException badValue) {
      throw new IOException(badValue.getMessage(), badValue);
    }
    return DaemonChoice.in(folder, environment);
  }

  private Path gopls(DaemonChoice choice) throws IOException {
    return new GoplsFinder(environment, Installation.running().privateGoplsFolder())
        .find(gopls == null ? choice.gopls() : gopls);
  }

  /** Attaches a client that works in a real folder, to a daemon that is started if need be. */
  public Attachment attach(String protocol, Path folder) throws IOException {
    DaemonSpec spec = spec(folder);
    Preface preface = Preface.of(protocol, folder, environment);
    if (protocol.equals("lsp")) {
      preface = preface.with(environment);
    }
    StateFolder state = StateFolder.of(environment);
    DaemonFolder files = state.daemon(spec.name());
    SshAgentLink.point(files, environment);
    long begun = System.nanoTime();
    int starts = 0;
    long lastHope = begun;
    while (true) {
      // Looked up each time: goplex or gopls may be replaced while this waits.
      Installation installation = Installation.running().newest();
      String generation = installation.generation(spec.gopls());
      DaemonRecord record = DaemonRecord.read(files.record(generation));
      String problem = "it has not published its port";
      boolean refuses = false;
      if (record != null) {
        try {
          return Attachment.greet(
              DaemonLink.open(record, HANDSHAKE_MILLIS), record.port(), preface, starts > 0);
        } catch (Attachment.Refused refused) {
          throw refused;
        } catch (IOException stale) {
          if (isForbidden(stale)) {
            throw new Unavailable(
                "no connection to the goplex daemon can be made here (" + stale.getMessage() + ")",
                stale);
          }
          refuses = stale instanceof ConnectException;
          problem =
              record + ": " + (stale.getMessage() == null ? "it hung up" : stale.getMessage());
        }
      }
      if (starts == MAX_STARTS
          || System.nanoTime() - begun > PATIENCE_NANOS
          || (refuses && System.nanoTime() - lastHope > OUT_OF_REACH_NANOS)) {
        throw new Unavailable(
            "the goplex daemon for "
                + spec.root()
                + " does not answer ("
                + problem
                + "); see "
                + files.log(),
            null);
      }
      DaemonStarter.Outcome outcome = start(installation, spec, generation, preface);
      lastHope = refuses && outcome == DaemonStarter.Outcome.RUNS ? lastHope : System.nanoTime();
      if (outcome == DaemonStarter.Outcome.STARTED) {
        starts++;
      } else {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }

  /**
   * Attaches an agent to a daemon of its own, since the shared one is unavailable.
   *
   * @throws Unavailable {@code cause}, if that cannot be had either
   */
  public Attachment attachPrivately(Path folder, Unavailable cause) throws IOException {
    DaemonSpec spec = spec(folder);
    try {
      return PrivateDaemon.attach(
          spec, Preface.of("mcp", folder, environment), workingFolder(spec, folder), environment);
    } catch (Attachment.Refused refused) {
      throw refused;
    } catch (IOException noneEither) {
      cause.addSuppressed(noneEither);
      throw cause;
    }
  }

  /** A link for a command that calls tools: to the shared daemon, or else to a private one. */
  public DaemonLink linkForTools(Path folder) throws IOException {
    try {
      return attach("mcp", folder).link();
    } catch (Unavailable cause) {
      return attachPrivately(folder, cause).link();
    }
  }

  private DaemonStarter.Outcome start(
      Installation installation, DaemonSpec spec, String generation, Preface client)
      throws IOException {
    StateFolder state = StateFolder.of(environment);
    try {
      return new DaemonStarter(installation, state, workingFolder(spec, client.folder()), client)
          .startIfNone(spec, generation);
    } catch (IOException cannotStart) {
      // A user who names a port wants that daemon, so there is no fallback to a private gopls.
      throw port == 0
          ? new Unavailable(String.valueOf(cannotStart.getMessage()), cannotStart)
          : cannotStart;
    }
  }

  /**
   * The daemon's working directory. It is the file system's root, so that the daemon keeps no
   * folder busy, unless gopls is a version manager's shim, which chooses a version by the working
   * directory.
   */
  private static Path workingFolder(DaemonSpec spec, Path folder) {
    if (!GoplsFinder.isShim(spec.gopls())) {
      return requireNonNull(folder.getRoot());
    }
    return spec.root().toFile().isDirectory() ? spec.root() : folder;
  }

  /**
   * Whether a connection failed because a sandbox forbids it, and not because the daemon has ended.
   */
  private static boolean isForbidden(IOException failure) {
    String message = String.valueOf(failure.getMessage());
    return failure instanceof SocketException
        && (message.contains("not permitted")
            || message.contains("Permission denied")
            || message.contains("unreachable"));
  }

  /** The JSON text of the {@code tools/list} result, for a client that has no daemon yet. */
  public byte[] catalog() throws IOException {
    Installation installation = Installation.running().newest();
    Path binary = gopls();
    String toolset = toolset(RealPaths.of(Path.of("")));
    try {
      byte[] stored =
          Files.readAllBytes(
              StateFolder.catalogOfToolset(
                  StateFolder.of(environment).catalog(installation.generation(binary)), toolset));
      PlainJson.parse(stored);
      return stored;
    } catch (IOException missingOrDamaged) {
      Process process =
          installation
              .command("catalog", List.of(binary.toString(), toolset), StateFolder.of(environment))
              .start();
      byte[] listed = process.getInputStream().readAllBytes();
      if (listed.length == 0) {
        throw new IOException(
            new String(process.getErrorStream().readAllBytes(), UTF_8).trim(), missingOrDamaged);
      }
      return listed;
    }
  }
}
