package dev.goplex.daemon;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.client.ClientContext;
import dev.goplex.client.Conversation;
import dev.goplex.client.Peer;
import dev.goplex.client.SharedSettings;
import dev.goplex.editors.EditorSessions;
import dev.goplex.http.AgentSource;
import dev.goplex.listen.Host;
import dev.goplex.loop.Failure;
import dev.goplex.loop.Loop;
import dev.goplex.lsp.LspConversation;
import dev.goplex.mcp.McpConversation;
import dev.goplex.remote.RemoteClient;
import dev.goplex.session.Services;
import dev.goplex.settings.Option;
import dev.goplex.tools.Toolbox;
import dev.goplex.wire.Preface;
import dev.goplex.wire.RemotePreface;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Starts the conversation that each kind of client needs, and passes commands to the daemon. */
final class DaemonHost implements Host {
  /** Carries out {@link Host#control}. */
  interface Control {
    CompletableFuture<JsonNode> run(String command, @Nullable Preface preface);
  }

  private final Services services;
  private final Loop loop;
  private final EditorSessions editors;
  private final Toolbox toolbox;
  private final PromisedAddresses addresses;
  private final SharedSettings settings;
  private final DaemonOptions options;
  private final Control control;

  DaemonHost(
      Services services,
      EditorSessions editors,
      Toolbox toolbox,
      PromisedAddresses addresses,
      SharedSettings settings,
      DaemonOptions options,
      Control control) {
    this.services = services;
    this.loop = services.loop();
    this.editors = editors;
    this.toolbox = toolbox;
    this.addresses = addresses;
    this.settings = settings;
    this.options = options;
    this.control = control;
  }

  @Override
  public Conversation converse(Preface preface, Peer peer) {
    return converse(preface, peer, () -> loop.post(peer::hangUp));
  }

  private Conversation converse(Preface preface, Peer peer, @Nullable Runnable relocate) {
    try {
      Option.checkAll(preface.options());
    } catch (IllegalArgumentException badValue) {
      throw new Failure(String.valueOf(badValue.getMessage()));
    }
    options.heedAuth(preface.options());
    ClientContext context = new ClientContext(preface, settings, relocate);
    return preface.protocol().equals("lsp")
        ? new LspConversation(services, editors, context, peer)
        : agent(context);
  }

  @Override
  public CompletableFuture<Conversation> converse(
      RemotePreface preface, Peer peer, Consumer<byte[]> sendFile) {
    return loop.offload(() -> RemoteClient.place(preface, addresses.own()))
        .thenApply(
            client ->
                client.converse(
                    loop, peer, sendFile, mapped -> converse(client.preface(), mapped, null)));
  }

  @Override
  public Conversation converseWithEditor(Peer peer) {
    return converse(addresses.forEditor(), peer, null);
  }

  @Override
  public CompletableFuture<JsonNode> control(String command, @Nullable Preface preface) {
    return control.run(command, preface);
  }

  /** Starts the conversations of agents that come by HTTP. */
  AgentSource agents() {
    return dir ->
        addresses
            .forAgent(dir)
            .thenApply(preface -> agent(new ClientContext(preface, settings, null)));
  }

  private Conversation agent(ClientContext context) {
    toolbox.warmUp(context);
    return new McpConversation(loop, services.log(), toolbox, context);
  }
}
