package dev.goplex.it.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.Command;
import dev.goplex.harness.Editor;
import dev.goplex.harness.EditorKind;
import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.GoModule;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Patience;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import dev.goplex.harness.Status;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/**
 * Real LSP clients, each by its own way in. They share one daemon, and each has its own package.
 */
@EndToEnd
@EnabledOnOs(OS.LINUX)
class RealEditorsIT {
  private static final String UNSAVED = "func Unsaved() int { return Missing() }";

  private static final String NEOVIM =
      """
      local patience = tonumber(vim.env.SECONDS_OF_PATIENCE) * 1000
      local function say(what, text) io.stdout:write(what, ': ', (text:gsub('\\n', ' ')), '\\n') end
      local function await(what, condition) assert(vim.wait(patience, condition, 10), 'no ' .. what) end
      local function problems()
        return table.concat(vim.tbl_map(function(d) return d.message end, vim.diagnostic.get(0)), '; ')
      end

      local function visit()
        local exit
        vim.bo.filetype = 'go'
        local id = vim.lsp.start_client({
          cmd = { vim.env.SERVER }, root_dir = vim.fn.getcwd(), on_exit = function(code) exit = code end })
        vim.lsp.buf_attach_client(0, id)
        local client = vim.lsp.get_client_by_id(id)
        await('initialize', function() return client.initialized end)

        vim.api.nvim_buf_set_lines(0, -1, -1, true, { vim.env.UNSAVED })
        await('diagnostic', function() return problems():find('Missing') end)
        say('problems', problems())
        local place = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 6 } }
        say('hover', client.request_sync('textDocument/hover', place, patience, 0).result.contents.value)

        local file = assert(io.open('nvim/new.go', 'w'))
        file:write('package nvim\\n\\nfunc Missing() int { return 1 }\\n')
        file:close()
        await('end of the diagnostic', function() return problems() == '' end)
        say('with the new file', #vim.diagnostic.get(0) .. ' problems')

        client.stop()
        await('exit', function() return exit end)
        say('exit', tostring(exit))
      end

      local ok, failure = pcall(visit)
      if not ok then say('failed', tostring(failure) .. '; problems: ' .. problems()) end
      vim.cmd(ok and 'qall!' or 'cquit!')
      """;

  private static final String EMACS =
      """
      (package-initialize)
      (require 'go-mode)
      (require 'eglot)
      (defvar patience (string-to-number (getenv "SECONDS_OF_PATIENCE")))
      (setq eglot-sync-connect t eglot-connect-timeout patience create-lockfiles nil auto-save-default nil)
      (add-to-list 'eglot-server-programs `(go-mode . ("127.0.0.1" ,(string-to-number (getenv "PORT")))))
      (find-file "emacs/e.go")
      (apply #'eglot (eglot--guess-contact))

      (goto-char (point-max))
      (insert (getenv "UNSAVED") "\\n")
      ;; In batch mode Emacs is never idle, so the timers that would do these two never run.
      (eglot--signal-textDocument/didChange)
      (flymake-start)
      (defun problems () (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "; "))
      (let ((end (+ (float-time) patience)))
        (while (and (not (string-match-p "Missing" (problems))) (< (float-time) end))
          (accept-process-output nil 0.01)))
      (princ (format "problems: %s\\n" (problems)))

      (search-backward "Unsaved")
      (let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover
                                    (eglot--TextDocumentPositionParams) :timeout patience)))
        (princ (format "hover: %s\\n" (string-replace "\\n" " " (plist-get (plist-get hover :contents) :value)))))
      (eglot-shutdown (eglot-current-server) nil patience)
      """;

  @BeforeAll
  static void writePackages(Sandbox sandbox, GoModule go) {
    go.write("nvim/n.go", "package nvim\n");
    go.write("emacs/e.go", "package emacs\n");
    go.write("remote/r.go", "package remote\n");
    // eglot takes the project's root from git.
    go.commit();
    sandbox.set("UNSAVED", UNSAVED);
    sandbox.set("SECONDS_OF_PATIENCE", Patience.LIMIT.toSeconds() / 2);
  }

  @Test
  void neovimOnStdioAlsoSeesANewFileUnasked(Sandbox sandbox, GoModule go) {
    Path nvim = Outside.program("nvim", "neovim");
    Path script = sandbox.write("visit.lua", NEOVIM);

    String said =
        sandbox
            .command(nvim, "--headless", "--clean", "-n", "nvim/n.go", "-S", script)
            .with("SERVER", Product.program("goplex-lsp"))
            .in(go)
            .run()
            .orFail()
            .stdout();

    assertSawItsOwnText(said);
    assertThat(said).contains("with the new file: 0 problems", "exit: 0");
    assertThat(go.read("nvim/n.go")).isEqualTo("package nvim\n");
    assertThat(sandbox.status().daemon().engines()).hasSize(1);
  }

  @Test
  void eglotOnTcp(Sandbox sandbox, GoModule go) {
    Command emacs = sandbox.command(Outside.program("emacs", "emacs-nox"), "--batch").in(go);
    String installed =
        emacs
            .args(
                "-f",
                "package-initialize",
                "--eval",
                "(dolist (name '(\"eglot\" \"go-mode\")) (when (locate-library name) (princ name)))")
            .run()
            .orFail()
            .stdout();
    Outside.require(installed.contains("eglot"), "eglot", "elpa-eglot");
    Outside.require(installed.contains("go-mode"), "go-mode", "elpa-go-mode");

    String said =
        emacs
            .args("-l", sandbox.write("visit.el", EMACS))
            .with("PORT", sandbox.lspPort(go))
            .run()
            .orFail()
            .stdout();

    assertSawItsOwnText(said);
    assertThat(go.read("emacs/e.go")).isEqualTo("package emacs\n");
  }

  @Test
  void goplsAsAForwarder(Sandbox sandbox, GoModule go) {
    Command forwarder = sandbox.privateGopls("-remote=127.0.0.1:" + sandbox.lspPort(go)).in(go);
    try (Editor editor = sandbox.editor(forwarder, EditorKind.quick().named("forwarded"))) {
      editor.open("remote/r.go", "package remote\n" + UNSAVED + "\n");

      editor.awaitDiagnostics("remote/r.go", found -> found.mention("undefined: Missing"));
      assertThat(editor.hover("remote/r.go", "Unsaved")).contains("func Unsaved() int");
      assertThat(sandbox.status().daemon().clients())
          .contains(new Status.Client("forwarded", "lsp"));
    }
  }

  private static void assertSawItsOwnText(String said) {
    assertThat(said)
        .containsPattern("problems: .*undefined: Missing")
        .containsPattern("hover: .*func Unsaved\\(\\) int");
  }
}
