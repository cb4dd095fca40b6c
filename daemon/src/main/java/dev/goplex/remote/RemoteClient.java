package dev.goplex.remote;

import java.util.ArrayList;
import dev.goplex.toolchain.BuildEnvironment;
import java.util.function.Consumer;
import dev.goplex.client.Conversation;
import java.util.function.Function;
import java.util.List;
import dev.goplex.loop.Loop;
import java.util.Map;
import java.nio.file.Path;
import dev.goplex.client.Peer;
import dev.goplex.wire.Preface;
import dev.goplex.workspace.RealPaths;
import dev.goplex.wire.RemotePreface;
import java.util.TreeMap;
import dev.goplex.workspace.Workspace;
import dev.goplex.workspace.WorkspaceFinder;
import dev.goplex.wire.RemotePreface.Mapping;
/** A client on another machine, placed on this one. */
public final class RemoteClient {
  private final Preface preface;
  private final PathMap paths;
  private final Path mirror;

  private RemoteClient(Preface preface, PathMap paths, Path mirror) {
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
    // Agents' answers have real paths.
    for (Mapping given : List.copyOf(mappings)) {
      mappings.add(new Mapping(given.local(), RealPaths.of(given.remote())));
    }
    return new RemoteClient(
        new Preface(
            client.protocol(), folder, new BuildEnvironment(own.build().go(), variables), options),
        new PathMap(mappings.stream().distinct().toList()),
        remote.mirror());
  }

  /** What the client would have said on this machine. */
  public Preface preface() {
    return preface;
  }

  /** The conversation that {@code start} begins, in the client's paths. */
  public Conversation converse(
      Loop loop, Peer peer, Consumer<byte[]> sendFile, Function<Peer, Conversation> start) {
    Translation translation =
        preface.protocol().equals("lsp")
            ? new LspTranslation(paths, mirror)
            : new McpTranslation(paths);
    return new RemoteConversation(loop, translation, peer, sendFile, start);
  }
}
