package dev.goplex.it.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Outside;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The installed completion scripts, in the real shells. */
@EndToEnd
class CompletionIT {
  /** Each line as typed, and as it is after a tab. */
  private static final List<List<String>> LINES =
      List.of(
          List.of("goplex doc", "goplex doctor"),
          List.of("goplex setup claude gem", "goplex setup claude gemini"),
          List.of("goplex setup --dr", "goplex setup --dry-run"),
          List.of("goplex completion z", "goplex completion zsh"),
          List.of("goplex mcp --any", "goplex mcp --anywhere"),
          List.of("gopls-mcp-proxy --any", "gopls-mcp-proxy --anywhere"),
          List.of("goplex-lsp -rpc", "goplex-lsp -rpc.trace"),
          List.of("goplex call --dir ./proj", "goplex call --dir ./project"));

  /**
   * Types at an interactive shell on a terminal. Each command is a function that records itself.
   */
  private static final String TYPIST =
      """
      zmodload zsh/zpty
      zpty shell $1
      zpty -w shell $2
      for name in goplex gopls-mcp-proxy goplex-lsp; do
        zpty -w shell "function $name { echo $name \\"\\${@%/}\\" >>typed; echo ran-\\$((6*7)); }"
      done
      zpty -w shell 'PS1=prompt-$((6*7))'
      shift 2
      for line in $@; do
        zpty -r shell seen '*prompt-42*'
        zpty -w shell $line$'\\t'
        zpty -r shell seen '*ran-42*'
        zpty -w shell ''
      done
      zpty -d shell
      """;

  @ParameterizedTest
  @CsvSource({
    "bash --norc, . \"$SHARE/bash-completion/completions/goplex-lsp\"",
    "zsh -f, fpath+=(\"$SHARE/zsh/site-functions\"); autoload compinit; compinit -u -D"
  })
  void tabCompletes(String shell, String loading, Sandbox sandbox) {
    sandbox.folder("home/project");

    sandbox
        .command(Outside.program("zsh", "zsh"), "-f", "-c", TYPIST, "typist", shell, loading)
        .args(LINES.stream().map(line -> line.get(0)).toArray())
        .with("SHARE", Product.program("goplex").getParent().resolveSibling("share"))
        .with("TERM", "xterm")
        .run()
        .orFail();

    assertThat(sandbox.read("home/typed").lines())
        .containsExactlyElementsOf(LINES.stream().map(line -> line.get(1)).toList());
  }
}
