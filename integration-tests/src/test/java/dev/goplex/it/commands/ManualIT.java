package dev.goplex.it.commands;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.goplex.harness.EndToEnd;
import dev.goplex.harness.Folder;
import dev.goplex.harness.Product;
import dev.goplex.harness.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The commands that the manual shows give the output that it shows. */
@EndToEnd
class ManualIT {
  private static final String PAGES =
      "start agents reference/affected reference/commands reference/coverage reference/doctor reference/edits reference/environment reference/errors reference/lifetime reference/mcp reference/settings reference/setup reference/tools reference/trust reference/workspaces";
  private static final Pattern SESSION = Pattern.compile("(?ms)^```console\n.*?^```$");
  private static final Pattern COMMAND = Pattern.compile("(?ms)^\\$ ([^\n]*)\n(.*?)(?=^\\$ |^```)");
  private static final Pattern EDIT = Pattern.compile("(?<=edit[:=] ?)\\p{XDigit}{12}");
  private static final String TEST = "\nfunc Test%s(t *testing.T) { %<s(%s) }\n";

  @Test
  void eachCommandGivesWhatThePageShows(Sandbox sandbox) throws IOException {
    sandbox.set("GOPLEX_SCOPE", "machine");
    for (String page : PAGES.split(" ", -1)) {
      follow("docs/" + page + ".md", sandbox, shop(sandbox, sandbox.folder(page + "/shop")));
    }
  }

  private static void follow(String page, Sandbox sandbox, Folder shop) throws IOException {
    String source = shop.root().getParent().toString();
    List<MatchResult> shown =
        SESSION
            .matcher(Files.readString(Product.checkout().resolve(page)))
            .results()
            .flatMap(session -> COMMAND.matcher(session.group()).results())
            .toList();
    String offered = "";

    assertThat(shown).isNotEmpty();
    for (MatchResult step : shown) {
      String line = EDIT.matcher(step.group(1)).replaceAll(offered);
      String script = "program=$0; goplex() { \"$program\" \"$@\"; }; exec 2>&1; " + line;
      String output =
          sandbox.command("sh", "-c", script, Product.program("goplex")).in(shop).run().stdout();
      assertThat(output.replace(source, "/src"))
          .as(page + ": " + line)
          .matches(pattern(step.group(2)));
      Matcher edit = EDIT.matcher(output);
      offered = edit.find() ? edit.group() : offered;
    }
  }

  /** Three dots stand for any text, and so does the id of an edit. */
  private static String pattern(String shown) {
    return Stream.of(EDIT.matcher(shown).replaceAll("...").split(" ?\\.\\.\\. ?", -1))
        .map(Pattern::quote)
        .collect(joining(".*", "(?s)", ""));
  }

  private static Folder shop(Sandbox sandbox, Folder shop) {
    shop.write("go.mod", "module example.com/shop\n\ngo 1.22\n");
    shop.write(
        "price/price.go",
        """
        package price

        func Total(cents, count int) int { return cents * count }

        func Tax(cents int) int { return cents / 5 }
        """);
    shop.write(
        "price/price_test.go",
        "package price\n\nimport \"testing\"\n"
            + TEST.formatted("Total", "2, 3")
            + TEST.formatted("Tax", "5"));
    shop.write(
        "cart/cart.go",
        "package cart\n\nimport \"example.com/shop/price\"\n\nfunc Due() int { return price.Total(250, 2) }\n");
    shop.write(
        "cart/cart_test.go", "package cart\n\nimport \"testing\"\n" + TEST.formatted("Due", ""));
    String commit =
        "git init -q && git add -A && git -c user.name=t -c user.email=t@ex.test commit -qm shop";
    sandbox.command("sh", "-c", commit).in(shop).run().orFail();
    return shop;
  }
}
