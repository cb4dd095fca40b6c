package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Agent;
import dev.goplex.harness.Command;
import dev.goplex.harness.Folder;
import dev.goplex.harness.GoModule;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;

/**
 * An answer reflects every change that finished before the question. Each case asks first, so that
 * there is an old answer to be wrongly kept, and never pauses. A subclass picks the watcher.
 */
abstract class FreshnessCases extends SharedDaemonCases {
  static final String CALLER = "package b\n\nimport \"%s\"\n\nvar X int = a.F()\n";

  GoModule go;
  Agent agent;
  Folder above;

  FreshnessCases(String watcher) throws IOException {
    super(watcher);
  }

  @BeforeEach
  void attachToANewModule(TestInfo test) {
    String name = test.getTestMethod().orElseThrow().getName();
    above = sandbox.folder(name);
    go = sandbox.module(name + "/m");
    agent = attach();
  }

  @AfterEach
  void detach() {
    agent.close();
  }

  /** Asks goplex first, so that the build cannot serve as a pause. */
  void assertBuilds(boolean builds) {
    String diagnostics = agent.diagnostics();
    Command.Result build = go.go("build", "./...");

    assertThat(build.exitCode() == 0).as("go build succeeds: %s", build.stderr()).isEqualTo(builds);
    assertThat(diagnostics.equals(CLEAN))
        .as("goplex says: %s\ngo build says: %s", diagnostics, build.stderr())
        .isEqualTo(builds);
  }

  GoModule sibling(String name) {
    return sandbox.module(above.path(name).toString());
  }

  Agent attach() {
    return sandbox.agent(sandbox.proxy("-port", port).in(go));
  }
}
