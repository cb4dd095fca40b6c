package dev.goplex.daemon;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.state.PrivateFiles;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.DaemonSpec;
import dev.goplex.wire.Preface;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Repository;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * The URLs that {@code goplex url} has printed, which must keep working. This class stores their
 * port, and the environment in which each was printed, in a file that later daemons read. A client
 * that connects by URL brings no environment, so it gets the stored one.
 */
final class PromisedAddresses {
  private static final int FORMAT = 1;
  private static final int MAX_PRINTED = 256;

  /**
   * Variables of the bridge that happened to start the daemon, which must not apply to other
   * clients.
   */
  private static final Set<String> STARTER_ONLY_VARIABLES =
      Set.of("GOFLAGS", "GOOS", "GOARCH", "GOWORK", "GOEXPERIMENT", "CGO_ENABLED");

  private final Loop loop;
  private final DaemonSpec spec;
  private final Path file;
  private final Executor writer = Loop.serial("addresses");
  private final Map<Path, Preface> printed = new LinkedHashMap<>();
  private final Preface fallback;
  private int port;

  /**
   * Reads the file, so it blocks. A daemon in the {@code foreground} was given its environment on
   * purpose.
   */
  PromisedAddresses(Loop loop, DaemonSpec spec, Path file, Preface own, boolean foreground) {
    this.loop = loop;
    this.spec = spec;
    this.file = file;
    Map<String, String> variables = new TreeMap<>(own.build().variables());
    variables.keySet().removeIf(name -> !foreground && STARTER_ONLY_VARIABLES.contains(name));
    fallback =
        new Preface(
            own.protocol(),
            own.folder(),
            new BuildEnvironment(own.build().go(), variables),
            own.options());
    port = spec.name().firstPort();
    read();
  }

  /** The port to try first. */
  int port() {
    return port;
  }

  boolean arePrinted() {
    return !printed.isEmpty();
  }

  /**
   * Stores the port and the caller's environment for a URL that is about to be printed. Returns the
   * folder for the URL's {@code dir} parameter, or the empty string if it needs none.
   */
  CompletableFuture<String> print(Preface caller, int currentPort) {
    return loop.offload(() -> workspaceOf(caller, caller.folder()).root())
        .thenCompose(
            root -> {
              port = currentPort;
              printed.remove(root);
              printed.put(
                  root, new Preface(caller.protocol(), root, caller.build(), caller.options()));
              if (printed.size() > MAX_PRINTED) {
                printed.remove(printed.keySet().iterator().next());
              }
              List<JsonNode> callers =
                  printed.values().stream()
                      .map(preface -> Json.parse(storable(preface).encode()))
                      .toList();
              byte[] json =
                  Json.bytes(Json.object("format", FORMAT, "port", port, "callers", callers));
              return loop.offload(
                  writer,
                  () -> {
                    PrivateFiles.publish(file, json);
                    return root.equals(spec.root()) && spec.name().isOfProject()
                        ? ""
                        : root.toString();
                  });
            });
  }

  /** The daemon's own root and environment. */
  Preface own() {
    return fallback;
  }

  /** The preface for an editor on the port, which names no folder until it is initialized. */
  Preface forEditor() {
    return printed.values().stream().reduce((older, newer) -> newer).orElse(fallback);
  }

  /** The preface for an agent whose URL names this folder, or none. */
  CompletableFuture<Preface> forAgent(String dir) {
    if (!dir.isEmpty() && (!new File(dir).isAbsolute() || dir.indexOf(0) >= 0)) {
      return failedFuture(
          new Failure(
              "the URL's dir must be an absolute path; \"goplex url\" prints the right URL"));
    }
    Map<Path, Preface> known = Map.copyOf(printed);
    return loop.offload(
        () -> {
          Path folder = dir.isEmpty() ? spec.root() : RealPaths.of(Path.of(dir));
          Preface template = known.get(folder);
          if (template == null) {
            Workspace workspace = workspaceOf(fallback, folder);
            template = known.getOrDefault(workspace.root(), fallback);
            if (spec.name().isOfProject()
                && !Repository.projectRoot(workspace).startsWith(spec.root())) {
              throw new Failure(
                  folder
                      + " is not part of this daemon's project; run \"goplex url\" there, or set scope = machine");
            }
          }
          return new Preface("mcp", folder, template.build(), template.options());
        });
  }

  private static Preface storable(Preface caller) {
    Map<String, String> variables = new TreeMap<>(caller.build().variables());
    variables.keySet().removeAll(BuildEnvironment.ACCESS_NAMES);
    return new Preface(
        caller.protocol(),
        caller.folder(),
        new BuildEnvironment(caller.build().go(), variables),
        caller.options());
  }

  /**
   * A stored preface, with the variables for network access, which are never stored, taken from
   * this daemon's own environment.
   */
  private Preface restored(Preface stored) {
    Map<String, String> variables = new TreeMap<>(fallback.build().variables());
    variables.keySet().retainAll(BuildEnvironment.ACCESS_NAMES);
    variables.putAll(stored.build().variables());
    return new Preface(
        stored.protocol(),
        stored.folder(),
        new BuildEnvironment(stored.build().go(), variables),
        stored.options());
  }

  private static Workspace workspaceOf(Preface client, Path folder) {
    Workspace workspace = new WorkspaceFinder(client.build().variables()).find(folder);
    if (workspace == null) {
      throw new Failure(
          folder + " is not in a Go module; run \"goplex url\" in one for the right URL");
    }
    return workspace;
  }

  private void read() {
    try {
      JsonNode stored = Json.parse(Files.readAllBytes(file));
      if (stored.path("format").asInt() == FORMAT) {
        for (JsonNode caller : stored.path("callers")) {
          Preface preface = restored(Preface.decode(Json.bytes(caller)));
          printed.put(preface.folder(), preface);
        }
        port = stored.path("port").asInt(port) & 0xffff;
      }
    } catch (IOException | RpcError missingOrDamaged) {
      // No URL is remembered until one is printed again.
    }
  }
}
