package dev.goplex.cli;

import dev.goplex.wire.DaemonProgram;
import java.io.IOException;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code goplex serve}. */
@Command(name = "serve", description = "Run this project's daemon in the foreground.")
final class ServeCommand implements Callable<Integer> {
  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    return ServiceLoader.load(DaemonProgram.class)
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    "lib/goplex-daemon.jar is missing or damaged; install goplex again"))
        .serve(flags.spec());
  }
}
