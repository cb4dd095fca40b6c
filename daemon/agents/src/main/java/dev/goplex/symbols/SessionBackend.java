package dev.goplex.symbols;

import dev.goplex.session.CallSessions;
import dev.goplex.session.HeldLink;
import dev.goplex.session.Packages;
import dev.goplex.session.SessionKey;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A session's link, which is taken when the first question needs it. */
final class SessionBackend implements Program.Backend {
  private final CallSessions sessions;
  private final SessionKey key;
  private final Supplier<HeldLink> lender;
  private final boolean own;
  private @Nullable HeldLink link;

  SessionBackend(CallSessions sessions, SessionKey key, Supplier<HeldLink> lender, boolean own) {
    this.sessions = sessions;
    this.key = key;
    this.lender = lender;
    this.own = own;
  }

  @Override
  public HeldLink link() {
    if (link == null) {
      link = lender.get();
    }
    return link;
  }

  @Override
  public Packages packages() {
    return sessions.packages(key);
  }

  @Override
  public boolean isOwn() {
    return own;
  }

  @Override
  public void release() {
    if (link != null) {
      link.close();
      link = null;
    }
  }
}
