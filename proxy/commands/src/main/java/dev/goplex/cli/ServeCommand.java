package dev.goplex.cli;

import dev.goplex.wire.DaemonProgram;
import dev.goplex.wire.HostPort;
import dev.goplex.wire.ListenSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** {@code goplex serve}. */
@Command(name = "serve", description = "Run this project's daemon in the foreground.")
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = {"-listen", "--listen"},
      paramLabel = "HOST:PORT",
      converter = Address.class,
      description = "Serve other machines here; with TLS, unless HOST is 127.0.0.1.")
  @Nullable HostPort listen;

  @Option(
      names = {"-tls-cert", "--tls-cert"},
      paramLabel = "FILE",
      description = "The certificate chain as PEM, in place of a self-signed certificate.")
  @Nullable Path certificate;

  @Option(
      names = {"-tls-key", "--tls-key"},
      paramLabel = "FILE",
      description = "Its private key, as PEM (PKCS #8).")
  @Nullable Path key;

  @Mixin final DaemonFlags flags = new DaemonFlags();

  @Override
  public Integer call() throws IOException {
    if ((certificate == null) != (key == null) || (key != null && listen == null)) {
      Terminal.complain("--tls-cert and --tls-key go together, and with --listen");
      return 2;
    }
    return ServiceLoader.load(DaemonProgram.class)
        .findFirst()
        .orElseThrow(
            () ->
                new IOException(
                    "lib/goplex-daemon.jar is missing or damaged; install goplex again"))
        .serve(flags.spec(), listen == null ? null : new ListenSpec(listen, certificate, key));
  }

  static final class Address implements ITypeConverter<HostPort> {
    @Override
    public HostPort convert(String text) {
      HostPort address = HostPort.parse(text);
      if (address == null) {
        throw new TypeConversionException(
            "\"" + text + "\" is not HOST:PORT, such as 0.0.0.0:7443 or [::]:7443");
      }
      return address;
    }
  }
}
