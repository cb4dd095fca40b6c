package dev.goplex.remote;

import dev.goplex.client.Conversation;
import dev.goplex.client.Peer;
import dev.goplex.loop.Loop;
import dev.goplex.rpc.Json;
import dev.goplex.toolchain.BuildEnvironment;
import dev.goplex.wire.JsonRpc;
import dev.goplex.wire.Preface;
import dev.goplex.wire.RemotePreface;
import dev.goplex.wire.RemotePreface.Mapping;
import dev.goplex.workspace.RealPaths;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A client on another machine, with its folder and environment translated for this machine. */
public final class RemoteClient {
  private final Preface preface;
  private final PathMap paths;
  private final Path mirror;

  /** The server's path for the client's folder, if that leads to no module. */
  private final @Nullable Path folderWithoutModule;

  private RemoteClient(
      Preface preface, PathMap paths, Path mirror, @Nullable Path folderWithoutModule) {
    this.folderWithoutModule = folderWithoutModule;
    this.preface = preface;
    this.paths = paths;
    this.mirror = mirror;
  }

  /**
   * Reads the disk, so it blocks.
   *
   * @param own the daemon's own root and environment
   */
  public static RemoteClient place(RemotePreface remote, Preface own) {
    Preface client = remote.client();
    Map<String, String> variables = new TreeMap<>(client.build().variables());
    variables.keySet().retainAll(RemotePreface.PORTABLE);
    own.build().variables().forEach(variables::putIfAbsent);
    Map<String, String> options = new TreeMap<>(own.options());
    options.putAll(client.options());

    WorkspaceFinder finder = new WorkspaceFinder(variables);
    List<Mapping> mappings = new ArrayList<>(remote.mappings());
    Path named = Path.of(new PathMap(mappings).textToServer(client.folder().toString()));
    boolean known = finder.find(RealPaths.of(named)) != null;
    Path folder = known ? RealPaths.of(named) : own.folder();
    Workspace workspace = finder.find(folder);
    if (mappings.isEmpty() && workspace != null && !workspace.isInstalled()) {
      mappings.add(new Mapping(workspace.root(), workspace.root()));
      workspace.sourceRoots().forEach(root -> mappings.add(new Mapping(root, root)));
      if (known) {
        mappings.add(new Mapping(named, named));
      }
    }
    // Answers to agents contain real paths, so those must map back to the client's too.
    for (Mapping given : List.copyOf(mappings)) {
      mappings.add(new Mapping(given.local(), RealPaths.of(given.remote())));
    }
    return new RemoteClient(
        new Preface(
            client.protocol(), folder, new BuildEnvironment(own.build().go(), variables), options),
        new PathMap(mappings.stream().distinct().toList()),
        remote.mirror(),
        known || named.startsWith(remote.mirror()) ? null : named);
  }

  /** The preface that the client would have sent if it ran on this machine. */
  public Preface preface() {
    return preface;
  }

  /**
   * Begins a conversation with {@code start}, and wraps it so that the client sends and receives
   * its own paths.
   */
  public Conversation converse(
      Loop loop, Peer peer, Consumer<byte[]> sendFile, Function<Peer, Conversation> start) {
    if (!preface.protocol().equals("lsp")) {
      return new RemoteConversation(loop, new McpTranslation(paths), peer, sendFile, start);
    }
    Conversation editor =
        new RemoteConversation(loop, new LspTranslation(paths, mirror), peer, sendFile, start);
    if (folderWithoutModule != null) {
      String advice =
          "goplex: the server has no Go module at %s; it serves %s, so pass --map-path LOCAL=%2$s"
              .formatted(folderWithoutModule, preface.folder());
      byte[] warning = Json.bytes(Json.object("type", 2, "message", advice));
      // Posted, so that it follows the bridge's welcome.
      loop.post(() -> peer.send(JsonRpc.notification("window/showMessage", warning)));
    }
    return editor;
  }
}
