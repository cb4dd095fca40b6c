package dev.goplex.it.freshness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.goplex.fixtures.OfferedEdit;
import dev.goplex.harness.Agent;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The names that a Mac's disk takes for equal. */
@EndToEnd
class FileNamesIT {
  @Test
  void accentsMayBeComposedOrDecomposed(Sandbox sandbox) {
    sandbox.set("GOPLEX_SCOPE", "machine");
    for (Normalizer.Form form : List.of(Normalizer.Form.NFC, Normalizer.Form.NFD)) {
      String name = Normalizer.normalize("café", form);
      GoModule go = sandbox.module(form + "/" + name + "/m");
      Agent agent = sandbox.agent(go);
      agent.workspace();
      go.write("a/" + name + ".go", "package a\n\nvar Used = F()\n");

      OfferedEdit.firstIn(
              agent.call(
                  "go_rename", "symbol", go.path("a/" + name + ".go") + ":3:12", "new_name", "G"))
          .apply(agent)
          .answer();

      assertThat(go.read("a/" + name + ".go")).contains("Used = G()");
      assertThat(agent.call("go_check").answer()).startsWith("No compile errors");
    }
  }

  /** On Linux, {@code -Dgoplex.caseless} names a folder on a disk that ignores case. */
  @Test
  void aRenameThatChangesOnlyTheCaseLeavesOneFile(Sandbox sandbox) {
    String disk = System.getProperty("goplex.caseless", sandbox.root().toString());
    sandbox.link("disk", Path.of(disk));
    GoModule go = sandbox.module("disk/m" + System.nanoTime());
    go.write("a/Foo.go", "package a\n\nfunc Foo() {}\n");
    assumeTrue(Files.exists(go.path("a/foo.go")), "this disk tells upper from lower case");
    Agent agent = sandbox.agent(go);
    assertThat(agent.call("go_definition", "symbol", "Foo").answer()).contains("a/Foo.go:3");

    go.move("a/Foo.go", "a/between");
    go.move("a/between", "a/foo.go");

    assertThat(agent.call("go_check").answer()).startsWith("No compile errors");
    assertThat(agent.call("go_find", "query", "Foo").answer())
        .contains("a/foo.go:3")
        .doesNotContain("Foo.go");
  }
}
