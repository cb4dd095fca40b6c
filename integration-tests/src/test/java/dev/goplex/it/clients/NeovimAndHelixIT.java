package dev.goplex.it.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.fixtures.TerminalEditor;
import dev.goplex.harness.Downloaded;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Today's Neovim and Helix, set up as the manual says, take turns on one gopls. */
@EndToEnd
@EnabledOnOs(OS.LINUX)
class NeovimAndHelixIT {
  private static final String INIT_LUA =
      """
      vim.lsp.config('gopls', { cmd = { 'goplex-lsp' }, filetypes = { 'go', 'gomod', 'gowork' }, root_markers = { 'go.work', 'go.mod' } })
      vim.lsp.enable('gopls')
      vim.diagnostic.config({ virtual_text = true })
      function Act(title)
        vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.title:find(title, 1, true) end })
      end
      """;

  @Test
  void bothBreakFixRenameAndAddATest(Sandbox sandbox, GoModule go) {
    Path prefix = Downloaded.fromCondaForge("editors", "nvim=0.12.2", "helix=25.07.1");
    sandbox.link("bin/goplex-lsp", Product.program("goplex-lsp"));
    sandbox.write("home/.config/nvim/init.lua", INIT_LUA);
    sandbox.write(
        "home/.config/helix/languages.toml", "[language-server.gopls]\ncommand = \"goplex-lsp\"\n");
    sandbox.write(
        "home/.config/helix/config.toml",
        "[editor]\nend-of-line-diagnostics = \"hint\"\nauto-format = false\n");
    for (String name : List.of("n", "h")) {
      go.write(
          name + "/" + name + ".go",
          "package "
              + name
              + "\n\nfunc Old(x int) int {\n\tx++\n\treturn x\n}\n\nvar Use = Old(1)\n");
    }

    try (TerminalEditor neovim =
            new TerminalEditor(sandbox, go, "nvim", prefix.resolve("bin/nvim"), "-n", "n/n.go");
        TerminalEditor helix =
            new TerminalEditor(sandbox, go, "helix", prefix.resolve("bin/hx"), "h/h.go")) {
      List<TerminalEditor> both = List.of(neovim, helix);
      both.forEach(editor -> editor.await("func Old"));

      neovim.type(":4s/x++/x = x/\r");
      helix.type("4ggxs\\+\\+\r\"_d");
      helix.type(":insert-output printf ' = x'\r");
      both.forEach(editor -> editor.await("self-assignment of x"));
      assertThat(sandbox.status().daemon().clients())
          .extracting(Status.Client::name)
          .containsExactlyInAnyOrder("Neovim", "helix");
      assertThat(sandbox.status().daemon().engines()).hasSize(1);

      neovim.type("4G^:lua Act('Remove self-assignment')\r");
      helix.type("4gggs a");
      helix.await("Remove self-assignment");
      helix.type("\r");
      both.forEach(editor -> editor.awaitNo("self-assignment of x"));

      neovim.type("3G0w:lua vim.lsp.buf.rename('Older')\r");
      helix.type("3gglllll r");
      helix.await("rename-to:");
      helix.type("er\r");
      both.forEach(editor -> editor.await("var Use = Older(1)"));

      neovim.type(":lua Act('Add test for Older')\r");
      helix.type("jgs a");
      helix.await("Add test for Older");
      helix.type("\r");
      // Helix makes the file and edits it out of sight.
      Patience.await("Helix's new file").until(() -> Files.exists(go.path("h/h_test.go")));
      helix.type(":open h/h_test.go\r");
      both.forEach(editor -> editor.await("func TestOlder"));

      both.forEach(editor -> editor.type(":wa\r"));
      Patience.await("the files")
          .untilAsserted(
              () -> {
                for (String name : List.of("n", "h")) {
                  assertThat(go.path(name + "/" + name + "_test.go"))
                      .content()
                      .contains("func TestOlder");
                  assertThat(go.read(name + "/" + name + ".go"))
                      .contains("func Older")
                      .doesNotContain("x = x");
                }
              });
    }
    go.go("vet", "./...").orFail();
  }
}
