package dev.goplex.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.engine.LspLink;
import dev.goplex.rpc.Json;
import dev.goplex.wire.FileUris;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The use of a load whose link is up to date. The load stays until this is closed, on the loop. */
final class Lease implements AutoCloseable {
  /** Stands for a file that is not there. */
  private static final String ABSENT = "//go:build ignore\n\npackage absent\n";

  final LspLink link;
  final LoadUpdates updates;
  private final Consumer<Set<Path>> giveBack;
  private final Set<Path> opened = new LinkedHashSet<>();
  private int version;
  private final CompletableFuture<Void> closed = new CompletableFuture<>();

  /** {@code giveBack} is told which documents are still open. */
  Lease(LspLink link, LoadUpdates updates, Consumer<Set<Path>> giveBack) {
    this.updates = updates;
    this.link = link;
    this.giveBack = giveBack;
  }

  /** Shows gopls a text in place of a file, or with none, that the file is absent. */
  void open(Path file, Optional<String> shown) {
    String text = shown.orElse(ABSENT);
    opened.add(file);
    ObjectNode document =
        Json.object(
            "uri", FileUris.of(file), "languageId", "go", "version", ++version, "text", text);
    link.tell("textDocument/didOpen", Json.object("textDocument", document));
  }

  CompletableFuture<Void> closed() {
    return closed;
  }

  @Override
  public void close() {
    if (closed.complete(null)) {
      giveBack.accept(opened);
    }
  }
}
