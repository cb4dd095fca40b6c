package dev.goplex.syntax;

import dev.goplex.loop.Internal;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Tells from a file's tokens whether a name in it can mean one declaration, and no namesake. */
@Internal
public final class NameUse {
  private final GoFile file;
  private final Span all;

  public NameUse(GoFile file) {
    this.file = file;
    all = file.tokens.all();
  }

  /** Whether a text has one of these identifiers, outside comments and strings. */
  public static boolean isIn(String text, Set<String> names) {
    if (names.stream().noneMatch(text::contains)) {
      return false;
    }
    Span all = new Tokens(text).all();
    return IntStream.range(0, all.length()).anyMatch(i -> names.contains(all.at(i).text()));
  }

  /** Whether a name stands on its own, as do those of the file's package and of a dot import. */
  public boolean isBare(Set<String> names) {
    return indexesOf(names).anyMatch(index -> !all.at(index - 1).is("."));
  }

  /** Whether a name follows a qualifier, as in {@code pkg.Name}. */
  public boolean isQualified(Set<String> names, String qualifier) {
    return indexesOf(names).anyMatch(index -> qualifierAt(index).equals(qualifier));
  }

  /**
   * Whether a name stands anywhere but after the name of an import that {@code foreign} accepts. It
   * is given the import and the name that it is taken to have.
   */
  public boolean isUsedApartFrom(Set<String> names, BiPredicate<GoFile.Import, String> foreign) {
    return indexesOf(names)
        .mapToObj(index -> mayBeEmbedded(index) ? "" : qualifierAt(index))
        .distinct()
        .anyMatch(
            qualifier ->
                isDeclaredOrPassed(qualifier)
                    || file.imports().stream()
                        .noneMatch(
                            one -> nameOf(one).equals(qualifier) && foreign.test(one, qualifier)));
  }

  private IntStream indexesOf(Set<String> names) {
    return IntStream.range(0, all.length()).filter(index -> names.contains(all.at(index).text()));
  }

  /** The {@code x} of {@code x.Name}, unless that is itself selected from something; else empty. */
  private String qualifierAt(int index) {
    return all.at(index - 1).is(".") && all.at(index - 2).isWord() && !all.at(index - 3).is(".")
        ? all.at(index - 2).text()
        : "";
  }

  /** Whether the {@code pkg.Name} at an index may be an embedded field, which declares the name. */
  private boolean mayBeEmbedded(int index) {
    Token before = all.at(all.at(index - 3).is("*") ? index - 4 : index - 3);
    Token after = all.at(index + 1);
    return (before.is("{") || before.is(";"))
        && (after.is(";") || after.is("}") || after.is("[") || after.kind() == Token.Kind.QUOTED);
  }

  /** Whether a word is used as no package's name can be, so that a variable may hide the import. */
  private boolean isDeclaredOrPassed(String word) {
    int afterImports =
        file.imports().isEmpty()
            ? 0
            : file.imports().get(file.imports().size() - 1).statement().to();
    return word.isEmpty()
        || indexesOf(Set.of(word))
            .anyMatch(
                index ->
                    index >= afterImports
                        && !all.at(index + 1).is(".")
                        && !all.at(index - 1).is("."));
  }

  private static String nameOf(GoFile.Import one) {
    return one.alias().isEmpty() ? ImportList.guessName(one.path()) : one.alias();
  }
}
