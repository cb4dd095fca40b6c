package dev.goplex.it.tools;

import static dev.goplex.it.tools.HookIT.CALLER;
import static dev.goplex.it.tools.HookIT.CHANGED;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.goplex.fixtures.HeldLoad;
import dev.goplex.fixtures.Signals;
import dev.goplex.fixtures.StatelessMcp;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Json;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code goplex hook}, when files change while the daemon still works for an earlier hook. */
@EndToEnd
class HookRacesIT {
  private static final int ROUNDS = Integer.getInteger("goplex.rounds", 5);

  @Test
  void anEditThatOvertakesTheFirstLoadIsStillNews(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", CALLER);
    go.write("old/old.go", "package old\n\nvar Old = missing\n");
    Conversation conversation = new Conversation(sandbox, go, "hasty");

    conversation.begin();
    go.write("a/a.go", CHANGED);

    assertThat(conversation.afterEdit("a/a.go")).contains("not enough arguments");
  }

  @Test
  void anEditThatOvertakesTheReadingOfTheFilesIsStillNews(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", CALLER);
    Agent lateHook = sandbox.agent(go);
    long gaveUp = System.currentTimeMillis();
    go.write("a/a.go", CHANGED);

    begin(lateHook, "late", gaveUp);

    assertThat(new Conversation(sandbox, go, "late").afterEdit("a/a.go"))
        .contains("not enough arguments");
  }

  @Test
  void aCommandThatOvertakesTheFirstCheckIsItsConversationsOwn(Sandbox sandbox, GoModule go) {
    assertThat(new Conversation(sandbox, go, "earlier").afterCommand("ls")).isEmpty();
    Conversation conversation = new Conversation(sandbox, go, "hasty");
    long gopls = sandbox.status().daemon().engine().pid();
    go.write("b/b.go", CALLER);

    Signals.freeze(sandbox, gopls);
    try {
      conversation.begin();
      go.write("a/a.go", CHANGED);
    } finally {
      Signals.thaw(sandbox, gopls);
    }

    assertThat(conversation.afterCommand("sed -i s/x/y/ a/a.go")).contains("not enough arguments");
  }

  /** The errors of a conversation's start are worked out on a second load, which reads the disk. */
  @ParameterizedTest
  @CsvSource({
    "a/new.go, var New = absent, undefined: absent",
    "a/a.go, func F(n int) int { return n }, not enough arguments",
    "a/a.go, , undefined: a.F"
  })
  void anEditThatOvertakesTheSecondLoadIsStillNews(
      String file, String code, String error, Sandbox sandbox, GoModule go) {
    go.write("a/doc.go", "package a\n");
    go.write("b/b.go", CALLER);
    go.write("old/old.go", "package old\n\nvar Old = missing\n");
    HeldLoad load = new HeldLoad(sandbox);
    load.release();
    Agent agent = sandbox.agent(go);
    agent.diagnostics();
    long gopls = sandbox.status().daemon().engine().pid();

    Signals.freeze(sandbox, gopls);
    try {
      go.write("b/b.go", CALLER + "\nvar Before int\n");
      begin(agent, "hasty", Long.MAX_VALUE);
      go.write("b/b.go", CALLER + "\nvar After int\n");
      load.hold();
    } finally {
      Signals.thaw(sandbox, gopls);
    }
    Patience.await("the second load").until(load::isWaiting);
    if (code == null) {
      go.delete(file);
    } else {
      go.write(file, "package a\n\n" + code + "\n");
    }
    load.release();

    assertThat(new Conversation(sandbox, go, "hasty").afterCommand("edit " + file))
        .contains("1 new compile error", error, "1 earlier error remains");
  }

  /** The daemon has not read these at the conversation's start, so it cannot undo their edits. */
  @ParameterizedTest
  @CsvSource({"m/a/a.s, NOSUCH, a.s:1", "lib/lib.go, package lib, undefined: lib.L"})
  void anEditOfAnotherSourceBeforeTheFirstLoadIsStillNews(
      String file, String text, String error, Sandbox sandbox, GoModule go) {
    sandbox.write("lib/go.mod", GoModule.goMod("ex.test/lib"));
    sandbox.write("lib/lib.go", "package lib\n\nconst L = 1\n");
    go.write(
        "go.mod",
        go.read("go.mod") + "\nrequire ex.test/lib v0.0.0\n\nreplace ex.test/lib => ../lib\n");
    go.write("b/b.go", "package b\n\nimport \"ex.test/lib\"\n\nvar B = lib.L\n");
    go.write("a/a.s", "");
    // A file from just before the start would count as changed, with or without the edit.
    sandbox
        .command("touch", "-t", "202001010000", go.path("a/a.s"), sandbox.path("lib/lib.go"))
        .run()
        .orFail();
    HeldLoad load = new HeldLoad(sandbox);

    begin(sandbox.agent(go), "hasty", Long.MAX_VALUE);
    sandbox.write(file, text + "\n");
    load.release();

    assertThat(new Conversation(sandbox, go, "hasty").afterCommand("edit " + file))
        .contains("new compile error", error);
  }

  @Test
  void oldErrorsStayOldWhileAFileKeepsChanging(Sandbox sandbox, GoModule go) {
    go.write("b/b.go", CALLER);
    go.write("old/old.go", "package old\n\nvar Old = missing\n");
    go.write("busy/busy.go", "package busy\n");
    Agent hook = sandbox.agent(go);
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> writer =
        inThread(
            () -> {
              for (int n = 0; !done.get(); n++) {
                go.saveByRename("busy/busy.go", "package busy\n\nconst N = " + n + "\n");
                LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
              }
            });
    try {
      begin(hook, "calm", Long.MAX_VALUE);
      go.write("a/a.go", CHANGED);

      assertThat(new Conversation(sandbox, go, "calm").afterEdit("a/a.go"))
          .contains("1 new compile error", "not enough arguments", "1 earlier error remains");
    } finally {
      done.set(true);
      writer.join();
    }
  }

  @Test
  void aGoModThatIsBrokenBeforeTheFirstLoadIsStillNews(Sandbox sandbox, GoModule go) {
    Conversation conversation = new Conversation(sandbox, go, "hasty");

    conversation.begin();
    go.write("go.mod", go.read("go.mod") + "\nrequir ex.test/x v1.0.0\n");

    assertThat(conversation.afterEdit("go.mod")).contains("unknown directive: requir");
  }

  /** Each breaks and mends a function of its own, whose caller it never touches. */
  @Test
  void anEditThatOvertakesAnothersCheckStaysItsAuthors(Sandbox sandbox, GoModule go) {
    List<Conversation> all =
        IntStream.range(0, 4).mapToObj(n -> new Conversation(sandbox, go, "c" + n)).toList();
    for (Conversation one : all) {
      declare(go, one.id(), "");
      go.write(
          one.id() + "/use/use.go",
          "package use\n\nimport \"ex.test/m/%1$s\"\n\nvar Use = %1$s.F%1$s()\n"
              .formatted(one.id()));
    }
    all.forEach(Conversation::beginUntilAnswered);

    all.stream()
        .map(one -> inThread(() -> breakAndMend(go, one)))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static void breakAndMend(GoModule go, Conversation conversation) {
    String id = conversation.id();
    Random random = new Random(id.hashCode());
    for (int round = 0; round < ROUNDS; round++) {
      LockSupport.parkNanos(Duration.ofMillis(random.nextInt(200)).toNanos());
      declare(go, id, "n" + round + " int");
      assertThat(conversation.afterEdit(id + "/f.go"))
          .startsWith("goplex: 1 new compile error:\n" + id + "/use/use.go:5:");
      declare(go, id, "");
      assertThat(conversation.afterEdit(id + "/f.go")).doesNotContain("new compile error");
    }
  }

  private static CompletableFuture<Void> inThread(Runnable work) {
    return CompletableFuture.runAsync(work, task -> new Thread(task).start());
  }

  private static void declare(GoModule go, String name, String parameters) {
    go.write(
        name + "/f.go",
        "package %1$s\n\nfunc F%1$s(%2$s) int { return 1 }\n".formatted(name, parameters));
  }

  /** Sends what a starting conversation's hook sends, and waits as long as it takes. */
  private static void begin(Agent hook, String conversation, long waitsUntil) {
    ObjectNode params =
        Json.object("step", "begin", "conversation", conversation, "waitsUntil", waitsUntil);
    assertThat(hook.request("goplex/hook", StatelessMcp.params(params)).get("error")).isNull();
  }
}
