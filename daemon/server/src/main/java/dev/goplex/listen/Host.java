package dev.goplex.listen;

import com.fasterxml.jackson.databind.JsonNode;
import dev.goplex.client.Conversation;
import dev.goplex.client.Peer;
import dev.goplex.wire.Preface;
import dev.goplex.wire.RemotePreface;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the daemon offers to a peer that has been let in. */
public interface Host {

  /**
   * Starts the conversation of a bridge's client.
   *
   * @throws Failure with the reason to refuse it
   */
  Conversation converse(Preface preface, Peer peer);

  /**
   * Starts the conversation of a client on another machine, or fails with the reason to refuse it.
   *
   * @param sendFile takes the payload of a {@link Frame.Type#FILE} frame
   */
  CompletableFuture<Conversation> converse(
      RemotePreface preface, Peer peer, Consumer<byte[]> sendFile);

  /** Starts the conversation of an editor that has no bridge, in the daemon's own environment. */
  Conversation converseWithEditor(Peer peer);

  /**
   * Carries out a command of the command line, or of a newer daemon, after its preface if it sent
   * one.
   */
  CompletableFuture<JsonNode> control(String command, @Nullable Preface preface);
}
