package dev.goplex.syntax;

import static java.util.stream.Collectors.toSet;

import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Moves a function that gopls would create in a test file to the file under test. gopls offers no
 * fix for a qualified call from an external test, so it is first shown that call without the
 * package qualifier.
 */
public final class TestFirst {
  private static final String SUFFIX = "_test.go";

  /**
   * A call of a function that does not exist; {@code qualifier} is the package under test, or null.
   */
  public record Call(Token name, @Nullable Token qualifier) {}

  private TestFirst() {}

  public static boolean isTest(Path file) {
    return file.toString().endsWith(SUFFIX);
  }

  /** {@code foo.go} for {@code foo_test.go}. */
  public static Path fileUnderTest(Path test) {
    String name = String.valueOf(test.getFileName());
    return test.resolveSibling(name.substring(0, name.length() - SUFFIX.length()) + ".go");
  }

  /**
   * The call whose function's name starts at an offset, if it could be to the package under test.
   */
  public static Optional<Call> callAt(GoFile test, int offset, UnaryOperator<String> packageName) {
    int index = test.tokens.indexAt(offset);
    Token name = test.tokens.get(index);
    boolean external = test.packageName().endsWith("_test");
    if (!name.isWord()
        || !test.tokens.get(index + 1).is("(")
        || external != test.tokens.get(index - 1).is(".")) {
      return Optional.empty();
    }
    if (!external) {
      return Optional.of(new Call(name, null));
    }
    Token qualifier = test.tokens.get(index - 2);
    return new ImportList(test, packageName)
        .pathOf(qualifier.text())
        .filter(
            path ->
                test.packageName().equals(packageName.apply(path) + "_test")
                    && Character.isUpperCase(name.text().charAt(0)))
        .map(path -> new Call(name, qualifier));
  }

  /** The test's text with the call's qualifier blanked out, so that no position moves. */
  public static String unqualified(GoFile test, Call call) {
    StringBuilder text = new StringBuilder(test.text);
    for (int i = call.qualifier == null ? call.name.start() : call.qualifier.start();
        i < call.name.start();
        i++) {
      text.setCharAt(i, text.charAt(i) == '\n' ? '\n' : ' ');
    }
    return text.toString();
  }

  /**
   * The new text of the file under test.
   *
   * @param test the test file as it was shown to gopls
   * @param stubbed the test file after gopls's fix
   * @param target the text of the file under test; null if that file does not exist yet
   * @param pathOfName gives the import path for the name of a package that the test does not import
   */
  public static Optional<String> move(
      GoFile test,
      GoFile stubbed,
      Call call,
      @Nullable String target,
      UnaryOperator<String> packageName,
      Function<String, Optional<String>> pathOfName) {
    String own = stubbed.packageName().replaceFirst("_test$", "");
    GoFile destination = new GoFile(target == null ? "package " + own + "\n" : target);
    ImportList from = new ImportList(stubbed, packageName);
    ImportList to = new ImportList(destination, packageName);
    Set<String> testOnly =
        stubbed.declarations().stream()
            .filter(found -> found.kind() == Declaration.Kind.TYPE)
            .map(Declaration::fullName)
            .collect(toSet());
    return stubbed.declarations().stream()
        .filter(
            found ->
                found.kind() == Declaration.Kind.FUNCTION
                    && found.name().is(call.name.text())
                    && destination.packageName().equals(own))
        .map(Declaration::type)
        .findFirst()
        .map(
            type ->
                type.line(
                    i -> {
                      String word = type.at(i).text();
                      if (type.at(i + 1).is(".")) {
                        boolean local = call.qualifier != null && call.qualifier.is(word);
                        return local
                            ? ""
                            : from.pathOf(word)
                                .or(() -> pathOfName.apply(word))
                                .map(to::qualifier)
                                .orElse(word + ".");
                      }
                      boolean unreachable =
                          testOnly.contains(word)
                              && !type.at(i - 1).is(".")
                              && !type.at(i + 1).isWord();
                      return word.equals(".") ? "" : unreachable ? "any" : word;
                    }))
        .map(signature -> ResultHints.refine(signature, test, call.name.start()))
        .map(
            signature ->
                "func "
                    + call.name.text()
                    + signature.replaceAll("\\*+any\\b", "any")
                    + " {\n\tpanic(\"unimplemented\")\n}\n")
        .map(
            function ->
                to.insert(
                    destination.text.length(),
                    (destination.text.endsWith("\n") ? "\n" : "\n\n") + function));
  }
}
