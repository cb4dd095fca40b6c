package dev.goplex.tools;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.goplex.engine.Engines;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.state.PrivateFiles;
import dev.goplex.state.StateFolder;
import dev.goplex.toolchain.BuildEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The list of tools. It is stored on disk, so that only the first client of a gopls binary waits
 * for gopls to start.
 */
public final class Catalog {

  /** The JSON text of the {@code tools/list} result, and the names in it. */
  public static final class Listing {
    private final byte[] json;
    private final Map<String, JsonNode> schemas = new LinkedHashMap<>();

    Listing(byte[] json) {
      this.json = json;
      Json.parse(json)
          .path("tools")
          .forEach(tool -> schemas.put(tool.path("name").asText(), tool.path("inputSchema")));
    }

    public byte[] json() {
      return json;
    }

    /** The listing without the tools that a value of the {@code tools} option hides. */
    Listing hiding(String setting) {
      if (setting.isBlank()) {
        return this;
      }
      Set<String> hidden =
          Stream.of(setting.split("[,\\s]+", -1))
              .map(name -> name.replaceAll("^-|=false$", ""))
              .collect(toSet());
      return only(name -> !hidden.contains(name));
    }

    /** The listing for a value of the option {@code toolset}. */
    public Listing ofToolset(String toolset) {
      return toolset.equals("lean")
          ? only(name -> GoplsTools.LEAN.contains(name) || OwnTools.named(name).isPresent())
          : this;
    }

    Set<String> names() {
      return schemas.keySet();
    }

    JsonNode schemaOf(String name) {
      return schemas.getOrDefault(name, MissingNode.getInstance());
    }

    private Listing only(Predicate<String> shown) {
      return new Listing(
          Json.bytes(
              Json.object(
                  "tools",
                  Json.parse(json)
                      .path("tools")
                      .valueStream()
                      .filter(tool -> shown.test(tool.path("name").asText()))
                      .toList())));
    }
  }

  private final Loop loop;
  private final Engines engines;
  private final Path file;
  private @Nullable Listing listing;

  public Catalog(Loop loop, Engines engines, Path file) {
    this.loop = loop;
    this.engines = engines;
    this.file = file;
  }

  /** The listing; {@code build} says how to run gopls if it has to be asked. */
  public CompletableFuture<Listing> get(BuildEnvironment build, Consumer<String> progress) {
    if (listing != null) {
      return completedFuture(listing);
    }
    return loop.offload(this::read)
        .thenCompose(
            stored ->
                stored.isPresent() ? completedFuture(stored.get()) : askGopls(build, progress))
        .thenApply(found -> listing = found);
  }

  boolean has(String name) {
    return listing != null && listing.names().contains(name);
  }

  private CompletableFuture<Listing> askGopls(BuildEnvironment build, Consumer<String> progress) {
    progress.accept("Waiting for gopls to start");
    return engines
        .get(build)
        .thenApply(
            engine ->
                new Listing(
                    Json.bytes(
                        Json.object(
                            "tools", GoplsTools.annotated(engine).addAll(OwnTools.describeAll())))))
        .thenCompose(fresh -> loop.offload(() -> store(fresh)));
  }

  private Optional<Listing> read() {
    try {
      return Optional.of(new Listing(Files.readAllBytes(file)))
          .filter(stored -> !stored.names().isEmpty());
    } catch (IOException | RpcError missingOrDamaged) {
      return Optional.empty();
    }
  }

  private Listing store(Listing fresh) {
    try {
      PrivateFiles.publish(
          StateFolder.catalogOfToolset(file, "lean"), fresh.ofToolset("lean").json);
      PrivateFiles.publish(file, fresh.json);
    } catch (IOException diskFull) {
      // The next daemon asks gopls again.
    }
    return fresh;
  }
}
