package dev.goplex.http;

import dev.goplex.client.Conversation;
import java.util.concurrent.CompletableFuture;

/** Starts the conversations of agents that come by URL. */
public interface AgentSource {
  /** {@code dir} is the URL's parameter of that name; empty for the daemon's own workspace. */
  CompletableFuture<Conversation> agentIn(String dir);
}
