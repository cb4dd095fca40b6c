package dev.goplex.session;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.rpc.Json;
import dev.goplex.rpc.RpcError;
import dev.goplex.wire.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Lists packages with a {@code GOPACKAGESDRIVER}, by the protocol of {@code go/packages}. */
final class DriverListing {
  /** The load mode: names, files, compiled files, imports and dependencies. */
  private static final int MODE = 0b11111;

  private final String driver;
  private final SessionKey key;
  private final GoCommand command;

  DriverListing(String driver, SessionKey key, GoCommand command) {
    this.driver = driver;
    this.key = key;
    this.command = command;
  }

  /** False if the driver leaves this workspace to the go command. Blocks. */
  boolean listInto(Packages packages) {
    ObjectNode request =
        Json.object(
            "mode",
            MODE,
            "env",
            key.build().variables().entrySet().stream().map(Object::toString).toList(),
            "build_flags",
            key.buildFlags(),
            "tests",
            true);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try {
      String errorOutput =
          command
              .run(
                  List.of(driver, "./..."),
                  Json.bytes(request),
                  output -> text.write(output.readNBytes(Limits.MESSAGE_BYTES)))
              .errorOutput();
      if (errorOutput.isEmpty()) {
        JsonNode response = Json.parse(text.toByteArray());
        if (response.path("NotHandled").asBoolean()) {
          return false;
        }
        add(response, packages);
      }
      packages.finish(errorOutput, false);
    } catch (IOException | RpcError | InvalidPathException e) {
      packages.finish("GOPACKAGESDRIVER=" + driver + ": " + e.getMessage(), false);
    }
    return true;
  }

  /**
   * Groups a driver's packages by folder. A driver lists a package's test variants separately, and
   * may put generated files in folders of their own.
   */
  private static void add(JsonNode response, Packages into) {
    Set<String> roots = response.path("Roots").valueStream().map(JsonNode::asText).collect(toSet());
    Map<Path, List<JsonNode>> packagesByFolder = new LinkedHashMap<>();
    Map<Path, Set<String>> namesByFolder = new HashMap<>();
    for (JsonNode listed : response.path("Packages")) {
      for (JsonNode name : listed.path("GoFiles")) {
        Path file = Path.of(name.asText());
        Path folder = Objects.requireNonNullElse(file.getParent(), file);
        packagesByFolder.computeIfAbsent(folder, first -> new ArrayList<>()).add(listed);
        namesByFolder
            .computeIfAbsent(folder, first -> new TreeSet<>())
            .add(String.valueOf(file.getFileName()));
      }
    }
    packagesByFolder.forEach(
        (folder, variants) -> {
          JsonNode plain =
              Collections.min(
                  variants,
                  Comparator.comparing(one -> one.path("Name").asText().endsWith("_test")));
          Set<String> names = namesByFolder.getOrDefault(folder, Set.of());
          into.add(
              new GoPackage(
                  plain.path("PkgPath").asText(),
                  plain.path("Name").asText(),
                  folder,
                  variants.stream().anyMatch(one -> roots.contains(one.path("ID").asText())),
                  names.stream().filter(name -> !name.endsWith("_test.go")).toList(),
                  names.stream().filter(name -> name.endsWith("_test.go")).toList(),
                  List.of()));
        });
  }
}
