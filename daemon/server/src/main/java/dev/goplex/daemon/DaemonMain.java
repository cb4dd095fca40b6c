package dev.goplex.daemon;

import dev.goplex.counters.Recorder;
import dev.goplex.listen.RemoteAddress;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Log;
import dev.goplex.loop.Loop;
import dev.goplex.platform.WindowsLaunch;
import dev.goplex.state.DaemonFolder;
import dev.goplex.state.Installation;
import dev.goplex.state.StateFolder;
import dev.goplex.stats.WeeklyFiles;
import dev.goplex.wire.DaemonProgram;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.ListenSpec;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.net.SocketException;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs a daemon: detached, as a bridge starts it; in the foreground for {@code goplex serve}; or
 * privately, as the child of a client in a sandbox.
 */
public final class DaemonMain implements DaemonProgram {
  /**
   * How long counters wait before they are saved. Killing the daemon loses about this many seconds
   * of counts.
   */
  private static final int SAVE_DELAY_SECONDS = 2;

  private enum Mode {
    DETACHED,
    FOREGROUND,
    PRIVATE
  }

  /**
   * The arguments are a {@link DaemonSpec}'s. Any output tells the starter why there is no daemon.
   */
  public static void main(String[] arguments) {
    List<String> given = WindowsLaunch.arguments(arguments, System.getenv());
    System.exit(
        run(
            DaemonSpec.parse(given),
            given.indexOf(DaemonSpec.PRIVATE) == 4 ? Mode.PRIVATE : Mode.DETACHED,
            null));
  }

  @Override
  public int serve(DaemonSpec spec, @Nullable ListenSpec listen) {
    return run(spec, Mode.FOREGROUND, listen);
  }

  private static int run(DaemonSpec spec, Mode mode, @Nullable ListenSpec listen) {
    boolean foreground = mode == Mode.FOREGROUND;
    NettySettings.apply();
    StateFolder state = StateFolder.of(System.getenv());
    DaemonFolder folder = state.daemon(spec.name());
    Log log = new Log(folder.log(), foreground);
    Thread.setDefaultUncaughtExceptionHandler((thread, error) -> log.explain(error));
    try {
      String generation = Installation.running().generation(spec.gopls());
      if (mode == Mode.PRIVATE) {
        return servePrivately(spec, generation, state, log);
      }
      Sockets.checkLoopback();
      RemoteAddress remote = listen == null ? null : RemoteAddress.of(listen, state);
      GenerationLock generationLock =
          remote == null
              ? GenerationLock.take(folder, generation)
              : GenerationLock.takeOver(folder, generation);
      if (generationLock == null) {
        System.err.println(
            foreground
                ? "goplex: a daemon is already running for "
                    + spec.root()
                    + "; end it with \"goplex stop\""
                : "busy");
        return 1;
      }
      generationLock.supersedeOthers();
      Recorder recorder = startRecorder(state, log);
      Loop loop = new Loop();
      Daemon daemon = new Daemon(loop, log, state, spec, generationLock, foreground);
      int remotePort = remote == null ? 0 : loop.await(() -> daemon.listen(remote));
      loop.await(daemon::start);
      if (remote != null) {
        log.event(
            "remote clients are served on port " + remotePort + " of " + remote.given().host());
        System.out.println(remote.invitation(remotePort, state));
      }
      if (!foreground) {
        System.out.close();
        System.err.close();
      }
      awaitExit(daemon, loop, log, recorder);
      return 0;
    } catch (IOException | CompletionException | Failure e) {
      if (Failure.cause(e) instanceof Failure explained) {
        System.err.println("goplex: " + explained.getMessage());
        return 1;
      }
      Throwable cause = Failure.cause(e);
      String remedy =
          cause instanceof IOException && !(cause instanceof SocketException)
              ? "; mend that, or set GOPLEX_HOME to another folder"
              : "";
      System.err.println(
          "the daemon cannot start with its state in " + state.root() + ": " + cause + remedy);
      return 1;
    }
  }

  private static int servePrivately(DaemonSpec spec, String generation, StateFolder state, Log log)
      throws IOException {
    boolean hasSockets = Sockets.work();
    Recorder recorder = startRecorder(state, log);
    Loop loop = new Loop();
    Daemon daemon = new Daemon(loop, log, state, spec, new Registration.None(generation), false);
    loop.await(
        () ->
            daemon.startPrivately(System.in, new FileOutputStream(FileDescriptor.out), hasSockets));
    awaitExit(daemon, loop, log, recorder);
    return 0;
  }

  private static Recorder startRecorder(StateFolder state, Log log) {
    Executor soon =
        CompletableFuture.delayedExecutor(
            SAVE_DELAY_SECONDS, TimeUnit.SECONDS, Loop.serial("counters"));
    Recorder recorder =
        new Recorder(log.counters, new WeeklyFiles(state), Clock.systemUTC(), soon, log::event);
    recorder.start();
    return recorder;
  }

  private static void awaitExit(Daemon daemon, Loop loop, Log log, Recorder recorder) {
    Runnable onSignal =
        () -> {
          loop.post(() -> daemon.stop(ExitReason.SIGNALLED));
          daemon.exited().join();
          recorder.save();
          log.flush();
        };
    Runtime.getRuntime().addShutdownHook(new Thread(onSignal, "exit"));
    daemon.exited().join();
  }
}
